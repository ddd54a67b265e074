import { DecodeError } from "../bits/decode_error.ts";
import {
  isCountable,
  productOf,
  type StoredDataType,
  widthOf,
} from "../frame/header.ts";

/** How values are stored in a file. */
export interface StoredType {
  readonly dtype: StoredDataType;
  readonly byteOrder: "little" | "big";
}

/** What a file's header says of the array that follows it. */
export interface StoredArray extends StoredType {
  /** Bytes before the first value. */
  readonly byteOffset: number;
  /**
   * The extents in the order of storage, slowest first. The first is
   * `Infinity` if the values run to the end of the file.
   */
  readonly shape: readonly number[];
}

/** Bytes that one value takes in the file. */
export function storedWidth({ dtype }: StoredType): number {
  return widthOf({ type: dtype, isBigEndian: false });
}

/** The number of values in a shape. An empty axis wins over an endless one. */
export function countValues(shape: readonly number[]): number {
  return shape.includes(0) ? 0 : productOf(shape);
}

/** Whether `bytes` hold `text`, one byte a character, at `offset`. */
export function hasText(bytes: Uint8Array, text: string, offset = 0): boolean {
  return [...text].every((char, i) => bytes[offset + i] === char.charCodeAt(0));
}

/** Throws `truncated`, which asks for more of the file, if `head` is short. */
export function requireBytes(
  head: Uint8Array,
  byteLength: number,
  what: string,
): void {
  if (head.length >= byteLength) return;
  throw new DecodeError(
    "truncated",
    `Cannot read ${what} as it needs ${byteLength} bytes: found ${head.length}`,
  );
}

/** Throws `limit` unless every extent and the size are exact as numbers. */
export function checkExtents(shape: readonly number[], what: string): void {
  if (isCountable(shape)) return;
  throw new DecodeError(
    "limit",
    `Cannot read ${what} as its shape must hold under 2^50 values: found [${shape}]`,
  );
}
