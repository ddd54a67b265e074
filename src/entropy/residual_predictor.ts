import { bitWidth, checkInteger } from "../bits/_bit_math.ts";
import { BiasTable } from "./_bias_table.ts";
import { Forecast } from "./_forecast.ts";
import { MatchModel } from "./_match_model.ts";
import { Neighbourhood } from "./_neighbourhood.ts";
import { HALVING, WordSearch } from "./_word_search.ts";
import { roughLog } from "./logistic.ts";
import { Mixer } from "./mixer.ts";
import type { Predictor } from "./predictor.ts";

/** The biases that are always mixed, and those with the value contexts. */
const CORE_BIASES = 3, ALL_BIASES = 6;

/** The mixer's inputs: two distributions, the match, and then the biases. */
const FIRST_BIAS = 3;
const START_WEIGHTS = [0.8, 0.2, 0, 0.3, 0.3, 0.3, 0.3, 0.3, 0.3];

/** The weight sets chosen by the search, and by what is on offer. */
const SEARCH_SETS = 128, OFFER_SETS = 8 * 8;

const MIX_RATE = 0.004;

/** Bits this many levels below the first step are nearly even, as a rule. */
const FINE_DEPTH = 2;

/** The gains in nats a word for which fine bits and value contexts are modelled. */
const FINE_GAIN = 0.01, VALUE_GAIN = 0.004;

/** Value contexts are judged after each period, and tried anew after some. */
const PERIOD = 2048, TRIAL_EVERY = 16;

const ONE = 0x10000;

/** Options for a {@linkcode ResidualPredictor}. */
export interface ResidualPredictorOptions {
  /**
   * The shape of the array of words, in C order. It decides which words are
   * neighbours and how much memory is used; more words than it holds may still
   * be coded. The default is a sequence of 2^18.
   */
  shape?: readonly number[];
}

/**
 * The model of level `max`, for the words of `encodeWord` and `decodeWord`. It
 * predicts each word from its neighbours with weights that keep adapting, and
 * each bit of the residual by mixing two distributions with what it has learnt
 * of runs, exact repeats and frequent values. Its answers are the same on every
 * engine.
 *
 * @example Code a smooth image in under two bits a pixel
 * ```ts
 * import { assert } from "@std/assert";
 * import { BitWriter } from "@numslim/numslim/bits";
 * import { BinaryEncoder, ResidualPredictor } from "@numslim/numslim/entropy";
 *
 * const writer = new BitWriter();
 * const predictor = new ResidualPredictor({ shape: [100, 100] });
 * const encoder = new BinaryEncoder(writer, predictor);
 * for (let y = 0; y < 100; y++) {
 *   for (let x = 0; x < 100; x++) encoder.encodeWord(x * x + 3 * x * y);
 * }
 * encoder.finish();
 * assert(writer.bitPosition < 2 * 100 * 100);
 * ```
 */
export class ResidualPredictor implements Predictor {
  /** Probabilities are in 65536ths. */
  readonly precision: number = 16;
  readonly #around: Neighbourhood;
  readonly #forecast: Forecast;
  readonly #match: MatchModel;
  readonly #search = new WordSearch();
  readonly #biases: BiasTable;
  readonly #mixer = new Mixer(START_WEIGHTS.length, {
    contexts: SEARCH_SETS + OFFER_SETS,
    weights: START_WEIGHTS,
    rate: MIX_RATE,
  });
  /**
   * The mass below the search's range, below its threshold, and up to its end:
   * of the light-tailed distribution, then of the heavy-tailed one.
   */
  readonly #masses = new Float64Array(6);
  /** The three nearest words, and the hashes of the value contexts. */
  readonly #contexts = new Int32Array(6);
  #isStarted = false;
  #inverseSpread = 0.5;
  #spreadClass = 0;
  /** A bit for each of the last three words, set if it equalled its base. */
  #repeats = 0;
  /** The last mixed probability, or 0 if the bit was taken as even. */
  #probability = 0.5;
  #isFineBit = false;
  #modelsFineBits = true;
  #fineGain = 0.5;
  #biasCount = ALL_BIASES;
  #valueGain = 0.5;
  #clock = 0;

  /** Makes a predictor that has seen nothing. */
  constructor({ shape = [1 << 18] }: ResidualPredictorOptions = {}) {
    let count = 1;
    for (const length of shape) {
      checkInteger("make a predictor", "each length in shape", length);
      count *= Math.max(length, 1);
    }
    checkInteger("make a predictor", "the size of shape", count, 1, 2 ** 30);
    this.#around = new Neighbourhood(shape);
    this.#forecast = new Forecast(this.#around);
    this.#match = new MatchModel(this.#around);
    this.#biases = new BiasTable(ALL_BIASES, Math.min(18, bitWidth(count) + 4));
  }

  /** The least word for which the next bit is 1. */
  threshold(): number {
    if (!this.#isStarted) this.#startWord();
    return this.#search.threshold;
  }

  /** The probability that the next bit is 1. */
  get(): number {
    const threshold = this.threshold(), match = this.#match;
    const { firstLevel, level, stage, steps } = this.#search;
    const offer = match.trust && this.#sideOf(match.word);
    const depth = stage === HALVING ? Math.max(0, firstLevel - level) : 0;
    this.#isFineBit = depth >= FINE_DEPTH;
    if (
      this.#isFineBit && !this.#modelsFineBits && !(offer && match.trust > 1)
    ) {
      this.#probability = 0;
      return ONE / 2;
    }
    const { inputs } = this.#mixer, biases = this.#biases;
    const contexts = this.#contexts, node = stage + Math.min(depth, 4);
    this.#weighDistributions();
    inputs[2] = offer && (offer - 1.5) * 0.5 * match.trust;
    // A threshold that halves a range names it; one that ends a step does not.
    const question = stage === HALVING
      ? threshold
      : threshold + Math.imul(4 * level + stage + 1, 0x9e3779b1) | 0;
    const place = node + 8 * Math.min(level, 7);
    const sides = this.#sideOf(contexts[0]) + 3 * this.#sideOf(contexts[1]) +
      9 * this.#sideOf(contexts[2]);
    inputs[FIRST_BIAS] = biases.find(0, question);
    inputs[FIRST_BIAS + 1] = biases.find(
      1,
      place | this.#repeats << 6 | sides << 9,
    );
    inputs[FIRST_BIAS + 2] = biases.find(
      2,
      offer
        ? ~(place | offer << 6 | match.trust << 8 | (match.misses & 7) << 11)
        : node | this.#spreadClass << 3 | this.#distanceClass() << 8,
    );
    if (this.#biasCount === ALL_BIASES) {
      const change = threshold - contexts[0] >> Math.max(0, level - 1);
      inputs[FIRST_BIAS + 3] = biases.find(3, contexts[3] + question | 0);
      inputs[FIRST_BIAS + 4] = biases.find(4, contexts[4] + question | 0);
      inputs[FIRST_BIAS + 5] = biases.find(
        5,
        contexts[5] + (change << 7 | level << 2 | stage) | 0,
      );
    }
    const spreadSet = Math.min(3, this.#spreadClass >> 1);
    const stepSet = stage === HALVING ? 0 : Math.min(3, steps);
    this.#probability = this.#mixer.mix(
      node | spreadSet << 3 | stepSet << 5,
      SEARCH_SETS + ((offer && match.trust) | this.#repeats << 3),
    );
    return Math.max(1, this.#probability * ONE | 0);
  }

  /** Learns the bit that was coded. */
  update(bit: number): void {
    const probability = this.#probability, masses = this.#masses;
    if (probability > 0) {
      this.#judge(bit);
      this.#mixer.update(bit);
      this.#biases.learn(this.#biasCount, bit, probability);
      masses[bit ? 0 : 2] = masses[1];
      masses[bit ? 3 : 5] = masses[4];
    }
    if (this.#search.follow(bit)) this.#endWord(this.#search.low);
  }

  /**
   * Passes a place of the array that holds no word, such as a masked one. Call
   * it between words, at the same places when encoding and decoding.
   */
  skip(): void {
    this.#isStarted = false;
    this.#forecast.skip();
    this.#match.follow();
  }

  #startWord(): void {
    const around = this.#around, forecast = this.#forecast;
    const contexts = this.#contexts, masses = this.#masses;
    this.#isStarted = true;
    forecast.predict();
    const { size } = forecast.spread;
    this.#search.start(forecast.centre, size);
    this.#inverseSpread = 1 / size;
    this.#spreadClass = Math.max(0, Math.min(31, 2 * roughLog(size) + 6 | 0));
    masses[0] = masses[3] = 0;
    masses[2] = masses[5] = 1;
    const left = contexts[0] = around.nearWord(0);
    const up = contexts[1] = around.nearWord(1);
    contexts[2] = around.nearWord(
      around.channels ? 2 : around.isVolume ? 6 : 3,
    );
    this.#modelsFineBits = this.#fineGain > FINE_GAIN || !(this.#clock & 15);
    if (this.#modelsFineBits) this.#fineGain = this.#fineGain * 0.998 + 1e-9;
    if (this.#biasCount < ALL_BIASES) return;
    const hash = contexts[3] = Math.imul(left + 1 | 0, 0x2c9277b5);
    contexts[4] = Math.imul((hash ^ hash >>> 15) + up | 0, 0x5f356495);
    let texture = slope(up - left | 0);
    for (let i = 2; i < (around.channels ? 4 : 6); i++) {
      texture = texture * 11 +
        slope(around.nearWord(i) - (i < 5 ? left : up) | 0);
    }
    contexts[5] = Math.imul(texture, 0x2c9277b5);
  }

  #endWord(word: number): void {
    this.#isStarted = false;
    this.#repeats = this.#repeats << 1 & 7 |
      (word === this.#contexts[0] ? 1 : 0);
    this.#forecast.learn(word);
    this.#match.learn(this.#forecast.spread.size);
    this.#clock = (this.#clock + 1) % (PERIOD * TRIAL_EVERY);
    if (this.#clock % PERIOD) return;
    const isWorthwhile = this.#valueGain > VALUE_GAIN * PERIOD;
    this.#biasCount = isWorthwhile || !this.#clock ? ALL_BIASES : CORE_BIASES;
    this.#valueGain = isWorthwhile ? this.#valueGain / 2 : 0;
    this.#mixer.inputs.fill(0);
  }

  /** 0 if the search has ruled `word` out, else 1 + the bit that leads to it. */
  #sideOf(word: number): number {
    const { high, low, threshold } = this.#search;
    return +(word >= low) * +(word <= high) << +(word >= threshold);
  }

  /** How far the threshold lies above the centre, in spreads. */
  #distance(): number {
    return (this.#search.threshold - 0.5 - this.#forecast.centre) *
      this.#inverseSpread;
  }

  #distanceClass(): number {
    return Math.max(0, Math.min(23, 2 * this.#distance() + 12)) | 0;
  }

  /** Sets the first two inputs: the log-odds of a 1 under each distribution. */
  #weighDistributions(): void {
    const masses = this.#masses, { inputs } = this.#mixer;
    const distance = this.#distance();
    // The odds of lying below are (z + sqrt(1 + z^2))^8, which is close to a
    // logistic distribution, and the same to the power 2, which is Student's t.
    const z = 0.19 * distance, t = 0.6 * distance;
    let odds = Math.sqrt(1 + z * z) + Math.abs(z);
    odds *= odds;
    odds *= odds;
    const tail = 1 / (1 + odds * odds);
    const light = masses[1] = z > 0 ? 1 - tail : tail;
    const heavy = masses[4] = 0.5 + 0.5 * t / Math.sqrt(1 + t * t);
    inputs[0] = logRatio(masses[2] - light, light - masses[0]);
    inputs[1] = logRatio(masses[5] - heavy, heavy - masses[3]);
  }

  /** Adds up what the parts that can be left out gain on a bit. */
  #judge(bit: number): void {
    const probability = this.#probability;
    if (this.#isFineBit && this.#modelsFineBits) {
      this.#fineGain += 0.002 *
        roughLog(2 * (bit ? probability : 1 - probability));
    }
    if (this.#biasCount < ALL_BIASES) return;
    const { inputs } = this.#mixer, at = FIRST_BIAS + CORE_BIASES;
    const shift = 0.3 * (inputs[at] + inputs[at + 1] + inputs[at + 2]);
    this.#valueGain += shift *
      (bit - probability + 0.5 * shift * probability * (1 - probability));
  }
}

/** A difference as one of eleven classes, from -5 to 5. */
function slope(difference: number): number {
  const size = Math.abs(difference);
  return Math.sign(difference) * (size > 12 ? 5 : Math.min(size, 4));
}

/** The logarithm of the ratio of two masses, which rounding may have left below 0. */
function logRatio(above: number, below: number): number {
  const log = roughLog((above + 1e-13) / (below + 1e-13));
  return log > 10 ? 10 : log > -10 ? log : -10;
}
