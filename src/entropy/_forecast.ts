// Where the next word is expected, and how surely: two regressions are blended,
// and a small filter then predicts the blend's own error.
import { BATCH } from "./_least_squares.ts";
import { NEAR_COUNT, type Neighbourhood } from "./_neighbourhood.ts";
import { Regression } from "./_regression.ts";
import { Spread } from "./_spread.ts";

/** The features of the local regression. */
const SIGNAL_LOCALS = 16, IMAGE_LOCALS = 12, VOLUME_LOCALS = 16;

/** The earlier errors that a signal's filter reads. */
const FILTER_TAPS = 16;

const BLEND_RATE = 0.002, SIGNAL_RATE = 0.008, GRID_RATE = 0.004;

/** What the error itself counts for in the weight of a sample, and a floor. */
const ERROR_SHARE = 0.3, LEAST_VARIANCE = 0.1;

/** No prediction moves further than this from its base. */
const REACH = 0x80000000;

export class Forecast {
  /** The expected word, from -2^31 to 2^31. */
  centre = 0.5;
  readonly spread: Spread;
  readonly #around: Neighbourhood;
  /** Two running means less the base, and then the taps. */
  readonly #features: Float64Array;
  /** One for each channel, or one for a grid; so are the next two. */
  readonly #regressions: Regression[];
  readonly #blends: Float64Array;
  readonly #filters: Float64Array;
  /** The blend's error at each place in the ring of words. */
  readonly #errors: Float32Array;
  readonly #filterInputs: Float64Array;
  readonly #columnMeans: Float64Array;
  #mean = 0.5;
  /** The nearest word. The next two are predictions less this. */
  #base = 0;
  #blended = 0.5;
  #filtered = 0.5;
  #filterEnergy = 0.5;
  /** Whether the four nearest words are equal. */
  #isLevel = false;

  constructor(around: Neighbourhood) {
    const { channels, columns, isTraces, isVolume } = around;
    const isSignal = channels > 0 || isTraces, groups = channels || 1;
    const gridLocals = isVolume ? VOLUME_LOCALS : IMAGE_LOCALS;
    this.#around = around;
    this.spread = new Spread(around);
    this.#features = new Float64Array(
      around.tapFrom.length + (channels ? 1 : 2),
    );
    this.#regressions = Array.from({ length: groups }, () =>
      new Regression(
        this.#features,
        isSignal ? SIGNAL_LOCALS : gridLocals,
        isSignal ? 0 : Math.ceil(columns / BATCH),
      ));
    this.#blends = new Float64Array(groups).fill(0.5);
    this.#filterInputs = new Float64Array(isSignal ? FILTER_TAPS : NEAR_COUNT);
    this.#filters = new Float64Array(groups * this.#filterInputs.length);
    this.#errors = new Float32Array(around.words.length);
    this.#columnMeans = new Float64Array(columns);
  }

  /** Works out `centre` and `spread` for the next word. */
  predict(): void {
    const around = this.#around, group = around.channels && around.column;
    const base = this.#base = around.nearWord(0), up = around.nearWord(1);
    const roughness = Math.abs(base - up) + Math.abs(up - around.nearWord(3));
    this.#isLevel = roughness === 0 && around.nearWord(2) === base;
    this.#gatherFeatures();
    const regression = this.#regressions[group];
    regression.predict();
    const gap = within(regression.local - regression.broad, REACH);
    this.#blended = within(regression.broad + this.#blends[group] * gap, REACH);
    this.#filtered = within(this.#blended + this.#filter(group), REACH);
    const centre = base + this.#filtered;
    this.centre = centre > REACH
      ? centre - 2 * REACH
      : centre < -REACH
      ? centre + 2 * REACH
      : centre;
    this.spread.estimate(Math.abs(gap), roughness);
  }

  /** Learns the word that followed `predict`, and moves on. */
  learn(word: number): void {
    const around = this.#around, { channels, column, columns, seen } = around;
    const share = columns / (seen + columns), means = this.#columnMeans;
    means[column] += (word - means[column] + 1e-9) *
      Math.max(share, channels ? 0.01 : 0.03);
    this.#mean += (word - this.#mean + 1e-9) * Math.max(1 / (seen + 1), 0.03);
    // A first word has no base, so its error says nothing about later ones.
    if (seen < (channels || 1)) this.spread.learn(1);
    else this.#learnChange(word - this.#base | 0);
    this.#advance(word);
  }

  /** Passes a place that holds no word, leaving a likely one there. */
  skip(): void {
    const around = this.#around, { channels, index, near, words } = around;
    let word = around.nearWord(0);
    if (!channels) word = (word + around.nearWord(1)) / 2;
    if (around.isVolume && near[6] >= 2 * around.columns) {
      const at = index - near[6], mask = words.length - 1;
      word += words[at & mask] -
        (words[(at - near[0]) & mask] + words[(at - near[1]) & mask]) / 2;
    }
    this.#errors[index] = 0;
    this.spread.skip();
    this.#advance(Math.floor(word + 0.5) | 0);
  }

  #gatherFeatures(): void {
    const { channels, column, index, tapFrom, tapTo, words } = this.#around;
    const features = this.#features, means = this.#columnMeans;
    const mask = words.length - 1, first = channels ? 1 : 2;
    features[0] = means[column] -
      (channels || column === 0 ? this.#base : means[column - 1]);
    features[1] = this.#mean - this.#base;
    for (let i = 0; i < tapFrom.length; i++) {
      features[first + i] =
        words[(index - tapFrom[i]) & mask] - words[(index - tapTo[i]) & mask] |
        0;
    }
  }

  #filter(group: number): number {
    const { channels, index, near } = this.#around;
    const errors = this.#errors, mask = errors.length - 1;
    const inputs = this.#filterInputs, count = inputs.length;
    const weights = this.#filters, first = group * count;
    const stride = channels || 1;
    let sum = 0, energy = 0;
    for (let i = 0; i < count; i++) {
      const back = count === NEAR_COUNT ? near[i] : Math.imul(i + 1, stride);
      const input = inputs[i] = errors[(index - back) & mask];
      sum += weights[first + i | 0] * input;
      energy += input * input;
    }
    this.#filterEnergy = energy;
    return sum;
  }

  #learnChange(change: number): void {
    const { channels, column, index, isTraces } = this.#around;
    const group = channels && column, isSignal = channels > 0 || isTraces;
    const error = change - this.#filtered, { size } = this.spread;
    this.spread.learn(Math.abs(error));
    this.#errors[index] = change - this.#blended;
    // Inside a run there is nothing for weights to learn.
    if (this.#isLevel && change === 0 && size < 0.25) return;
    const variance = size * size + ERROR_SHARE * error * error + LEAST_VARIANCE;
    const regression = this.#regressions[group];
    const gap = within(regression.local - regression.broad, REACH);
    this.#blends[group] = within(
      this.#blends[group] +
        BLEND_RATE * error * gap / (0.1 * variance + gap * gap),
      2,
    );
    const inputs = this.#filterInputs, count = inputs.length;
    const weights = this.#filters, first = group * count;
    const step = (isSignal ? SIGNAL_RATE : GRID_RATE) * error /
      (this.#filterEnergy + 0.5 * count * variance);
    for (let i = 0; i < count; i++) weights[first + i | 0] += step * inputs[i];
    const isFull = regression.add(change, 1 / Math.sqrt(variance));
    if (isFull && isSignal) regression.learnSignal();
  }

  #advance(word: number): void {
    const around = this.#around, tile = around.column / BATCH | 0;
    around.push(word);
    if (around.channels || around.isTraces || around.column % BATCH) return;
    this.#regressions[0].learnTile(tile, around.column / BATCH | 0);
  }
}

/** `value` held to `reach` either side of 0. NaN gives `-reach`. */
function within(value: number, reach: number): number {
  return value > reach ? reach : value > -reach ? value : -reach;
}
