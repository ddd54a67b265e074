// Codes a float signal under a predictor of one's own, and prints its size
// beside that of the built-in predictor.
import {
  Counters,
  decodeFloats,
  encodeFloats,
  Mixer,
  type Predictor,
  stretch,
} from "@numslim/numslim/entropy";

/**
 * A residual arrives as 32 bits: a 1 unless it is negative, then its two's
 * complement from bit 30 down. Most start with a run of equal bits, so this
 * predicts where the run ends, from where it did in the last two residuals.
 */
class RunPredictor implements Predictor {
  readonly precision = 16;
  readonly #counters = [0, 1].map(() => new Counters(66 * 66));
  readonly #mixer = new Mixer(2);
  readonly #indices = [0, 0];
  readonly #lastRuns = [0, 0];
  #position = 0;
  #sign = 0;
  #run = 0;

  get(): number {
    const isInRun = this.#run === this.#position;
    const state = (isInRun ? this.#position : 32) * 2 + this.#sign;
    this.#counters.forEach((counters, i) => {
      this.#indices[i] = state * 66 + this.#lastRuns[i];
      this.#mixer.inputs[i] = stretch(counters.probability(this.#indices[i]));
    });
    return Math.floor(this.#mixer.mix() * 65536);
  }

  update(bit: number): void {
    this.#mixer.update(bit);
    this.#counters.forEach((each, i) => each.update(this.#indices[i], bit));
    if (this.#position === 0) {
      this.#sign = 1 - bit;
      this.#run = 1;
    } else if (this.#run === this.#position && bit === this.#sign) this.#run++;
    if (++this.#position < 32) return;
    this.#lastRuns[1] = this.#lastRuns[0];
    this.#lastRuns[0] = this.#run * 2 + this.#sign;
    this.#position = this.#run = 0;
  }
}

// A thermometer with a daily cycle, mains hum and noise.
const kelvin = Float32Array.from(
  { length: 50_000 },
  (_, i) =>
    290 + 4 * Math.sin(i / 900) + 0.02 * Math.sin(i * 0.7) +
    0.002 * Math.random(),
);

console.log(`raw: ${kelvin.byteLength} bytes`);
const choices = { "own": () => new RunPredictor(), "built-in": undefined };
for (const [name, predictor] of Object.entries(choices)) {
  const bytes = encodeFloats(kelvin, { predictor });
  const restored = decodeFloats(bytes, { predictor });
  if (kelvin.some((value, i) => value !== restored[i])) {
    throw new Error(`The ${name} predictor did not restore the signal`);
  }
  console.log(`${name} predictor: ${bytes.length} bytes`);
}
