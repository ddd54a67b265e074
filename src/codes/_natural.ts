import type { BitReader } from "../bits/bit_reader.ts";
import { DecodeError } from "../bits/decode_error.ts";

/**
 * Returns a decoded value, or refuses one above 2^53 - 1. Rounding never takes
 * a sum of naturals from above that limit to below it.
 */
export function checkDecoded(reader: BitReader, value: number): number {
  if (value <= Number.MAX_SAFE_INTEGER) return value;
  throw corruptCode(reader, "its value is above 2^53 - 1");
}

/** The error for a codeword that no writer makes. */
export function corruptCode(reader: BitReader, reason: string): DecodeError {
  return new DecodeError("corrupt", `Cannot read a code as ${reason}`, {
    byteOffset: Math.floor(reader.bitPosition / 8),
  });
}
