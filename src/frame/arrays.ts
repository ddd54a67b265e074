// Between typed arrays and the little-endian bytes that blocks hold.
import { checkAttached, checkOptions, classNameOf } from "../bits/_checks.ts";
import { DecodeError } from "../bits/decode_error.ts";
import type { DataType } from "../block/layout.ts";

/** A typed array of any {@linkcode DataType}. */
export type NumericArray =
  | Int8Array
  | Uint8Array
  | Uint8ClampedArray
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | BigInt64Array
  | BigUint64Array
  | (typeof globalThis extends { Float16Array: { prototype: infer T } } ? T
    : never)
  | Float32Array
  | Float64Array;

const CLASS_NAMES: Readonly<Record<DataType, string>> = {
  int8: "Int8Array",
  uint8: "Uint8Array",
  int16: "Int16Array",
  uint16: "Uint16Array",
  int32: "Int32Array",
  uint32: "Uint32Array",
  int64: "BigInt64Array",
  uint64: "BigUint64Array",
  float16: "Float16Array",
  float32: "Float32Array",
  float64: "Float64Array",
};

const TYPES = new Map<unknown, DataType>([
  ...Object.entries(CLASS_NAMES).map(([dtype, name]) =>
    [name, dtype as DataType] as const
  ),
  ["Uint8ClampedArray", "uint8"],
]);

type ArrayClass = new (buffer: ArrayBuffer) => NumericArray;

/** The type of a typed array, also one from another realm. */
export function typeOfView(view: unknown): DataType | undefined {
  return ArrayBuffer.isView(view) ? TYPES.get(classNameOf(view)) : undefined;
}

/**
 * Checks an array and its options, and gives its type. A `dtype` among the
 * options must agree, as it shows that the caller takes bytes for values.
 */
export function dataTypeOf(
  action: string,
  data: NumericArray,
  options: object,
): DataType {
  const dtype = typeOfView(data);
  if (!dtype) {
    throw new TypeError(
      `Cannot ${action} as data must be a typed array: received ${
        classNameOf(data)
      }`,
    );
  }
  checkAttached(action, data);
  checkOptions(action, options);
  const { dtype: claimed = dtype } = options as { dtype?: unknown };
  if (claimed === dtype) return dtype;
  throw new TypeError(
    `Cannot ${action} as the array's class, not an option, must give the type "${claimed}": received ${
      classNameOf(data)
    }`,
  );
}

/** The class that holds values of `dtype` in this runtime. */
export function arrayClassOf(dtype: DataType): ArrayClass {
  const name = CLASS_NAMES[dtype];
  const found = (globalThis as unknown as Record<string, ArrayClass>)[name];
  if (found) return found;
  throw new DecodeError(
    "unsupported",
    `Cannot return ${dtype} values as this runtime has no ${name}: read them as bytes with a stream`,
  );
}

/** The bytes that `view` covers, as a plain `Uint8Array` on the same memory. */
export function bytesOf(view: ArrayBufferView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}

/** A copy on a buffer of its own. Unlike `slice`, it is not zeroed first. */
export function copyOf(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  return new Uint8Array(bytes);
}

/** The parts, one after another, on a new buffer. */
export function concat(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((n, part) => n + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** Whether `bytes` hold `part` at `at`. */
export function holds(
  bytes: Uint8Array,
  part: ArrayLike<number>,
  at = 0,
): boolean {
  for (let i = 0; i < part.length; i++) {
    if (bytes[at + i] !== part[i]) return false;
  }
  return true;
}
