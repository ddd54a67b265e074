import type { DataType } from "../../block/layout.ts";
import type { StoredType } from "../_stored_array.ts";

/** A NumPy type as the numbers that it is made of. */
export interface NpyType extends StoredType {
  readonly dtype: DataType;
  /** Whether each element is a real and an imaginary part. */
  readonly complex: boolean;
}

/** NumPy's code for each type, without the byte order. */
const TYPE_CODES: Readonly<Record<DataType, string>> = {
  int8: "i1",
  uint8: "u1",
  int16: "i2",
  uint16: "u2",
  int32: "i4",
  uint32: "u4",
  int64: "i8",
  uint64: "u8",
  float16: "f2",
  float32: "f4",
  float64: "f8",
};

const TYPES = new Map<string, DataType>([
  ...Object.entries(TYPE_CODES).map(([dtype, code]) =>
    [code, dtype as DataType] as const
  ),
  ["b1", "uint8"],
  ["c8", "float32"],
  ["c16", "float64"],
  ["M8", "int64"],
  ["m8", "int64"],
]);

/**
 * Reads a type string such as `<f4`, `>c16` or `<M8[ns]`. Gives `undefined`
 * for strings, objects, long doubles and whatever is no type at all.
 */
export function parseDescr(descr: string): NpyType | undefined {
  const [, order, code] = /^([<>|=]?)([a-zM]\d+)(?:(?<=[Mm]8)\[\w+\])?$/
    .exec(descr) ?? [];
  const dtype = TYPES.get(code);
  return dtype && {
    dtype,
    byteOrder: order === ">" && !code.endsWith("1") ? "big" : "little",
    complex: code.startsWith("c"),
  };
}

/** The type string of little-endian values, as NumPy spells it. */
export function descrOf(dtype: DataType): string {
  const code = TYPE_CODES[dtype];
  return (code.endsWith("1") ? "|" : "<") + code;
}

/** Changes the byte order of values `width` bytes wide, in place. */
export function reverseEach(bytes: Uint8Array, width: number): void {
  for (let at = 0; at < bytes.length; at += width) {
    for (let low = at, high = at + width - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
}
