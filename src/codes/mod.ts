/**
 * Integer codes over the streams of `@numslim/numslim/bits`. Each has a write,
 * a read and a bit length function, and takes naturals up to 2^53 - 1.
 *
 * With the most significant bit first the codewords are those of H.264 and the
 * DSI utilities; with the least first, those of Slim. An argument out of range
 * is a `RangeError`, and a codeword out of range a `DecodeError`.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { BitReader, BitWriter } from "@numslim/numslim/bits";
 * import { readRice, riceBitLength, writeRice } from "@numslim/numslim/codes";
 *
 * const writer = new BitWriter();
 * writeRice(writer, 21, 3);
 * assertEquals(writer.bitPosition, riceBitLength(21, 3));
 * assertEquals(readRice(new BitReader(writer.finish()), 3), 21);
 * ```
 *
 * @module
 */

export * from "./delta.ts";
export * from "./exp_golomb.ts";
export * from "./gamma.ts";
export * from "./golomb.ts";
export * from "./interpolative.ts";
export * from "./minimal_binary.ts";
export * from "./modified_exp_golomb.ts";
export * from "./nibble.ts";
export * from "./rice.ts";
export * from "./samples.ts";
export * from "./shifted_gamma.ts";
export * from "./skewed_golomb.ts";
export * from "./unary.ts";
export * from "./zeta.ts";
export * from "./zigzag.ts";
