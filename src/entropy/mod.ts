/**
 * Entropy coders, and the parts to build their models from.
 *
 * {@linkcode BinaryEncoder} and {@linkcode BinaryDecoder} code bits, bytes and
 * words under any {@linkcode Predictor}. {@linkcode encodeFloats} codes an array
 * of floats under one.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { decodeFloats, encodeFloats } from "@numslim/numslim/entropy";
 *
 * const values = Float32Array.from({ length: 500 }, (_, i) => 20 + i / 7);
 * assertEquals(decodeFloats(encodeFloats(values)), values);
 * ```
 *
 * @module
 */
export { BinaryDecoder, BinaryEncoder } from "./binary_coder.ts";
export { Order0Predictor, Order2Predictor } from "./byte_predictors.ts";
export { Counters, type CountersOptions } from "./counters.ts";
export {
  decodeFloats,
  type DecodeFloatsOptions,
  encodeFloats,
  type EncodeFloatsOptions,
} from "./floats.ts";
export { stretch } from "./logistic.ts";
export { Mixer, type MixerOptions } from "./mixer.ts";
export type { Predictor } from "./predictor.ts";
export {
  ResidualPredictor,
  type ResidualPredictorOptions,
} from "./residual_predictor.ts";
