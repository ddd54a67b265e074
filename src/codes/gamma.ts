import type { BitReader } from "../bits/bit_reader.ts";
import type { BitWriter } from "../bits/bit_writer.ts";
import {
  expGolombBitLength,
  readExpGolomb,
  writeExpGolomb,
} from "./exp_golomb.ts";

/**
 * Writes a natural up to 2^53 - 1 as the Elias gamma code of `value + 1`, which
 * is exp-Golomb of order 0. It suits probabilities near 1 / (2 x^2).
 */
export function writeGamma(writer: BitWriter, value: number): void {
  writeExpGolomb(writer, value, 0);
}

/** Reads what {@linkcode writeGamma} wrote. */
export function readGamma(reader: BitReader): number {
  return readExpGolomb(reader, 0);
}

/** The number of bits that {@linkcode writeGamma} writes. */
export function gammaBitLength(value: number): number {
  return expGolombBitLength(value, 0);
}
