// The start of a frame: what its values are.
import { BitReader } from "../bits/bit_reader.ts";
import { BitWriter } from "../bits/bit_writer.ts";
import { DecodeError } from "../bits/decode_error.ts";
import {
  BYTES_PER_VALUE,
  type DataType,
  MAX_BLOCK_VALUES,
} from "../block/layout.ts";
import { readExpGolomb, writeExpGolomb } from "../codes/exp_golomb.ts";
import {
  checkSignature,
  damaged,
  endsEarly,
  SIGNATURE_BYTES,
  signatureOf,
} from "../entropy/_signature.ts";
import { checksum } from "../kernels/checksum.ts";
import { CHECKSUM_BYTES, FRAME, getUint32, uint32 } from "./_fields.ts";

/** A type that bytes can be stored as: 24-bit PCM has no typed array. */
export type StoredDataType = DataType | "int24";

/** The types, by their number in the header. */
export const STORED_TYPES: readonly StoredDataType[] = [
  "int8",
  "uint8",
  "int16",
  "uint16",
  "int32",
  "uint32",
  "int64",
  "uint64",
  "float16",
  "float32",
  "float64",
  "int24",
];

export const MAX_AXES = 64;

/** Shapes hold fewer values than this, so that byte counts stay exact. */
const MAX_VALUES = 2 ** 50;

/** The bytes that tell a header's length. */
export const HEADER_PREFIX_BYTES = SIGNATURE_BYTES + 1;

export const MAX_HEADER_BYTES = HEADER_PREFIX_BYTES + 255 + CHECKSUM_BYTES;

const SIGNATURE = signatureOf(FRAME);
const EXTENT_ORDER = 2;

/** How the values of a frame lie in the original bytes. */
export interface Storage {
  readonly type: StoredDataType;
  readonly isBigEndian: boolean;
}

/** The fields of a header. */
export interface HeaderFields extends Storage {
  /** Whether the shape is `[]`. */
  readonly isScalar: boolean;
  /** The extents after the first. */
  readonly rowShape: readonly number[];
  /** False for a short frame: at most one block, of values, and no index. */
  readonly isIndexed: boolean;
  /** The first extent, if the frame is short or its rows are empty; else 0. */
  readonly rows: number;
}

/** A header as it is stored. */
export interface Header extends HeaderFields {
  readonly bytes: Uint8Array;
  readonly checksum: number;
  /** The values in one step along the first axis. */
  readonly rowSize: number;
}

/** The type that stored values are coded and returned as. */
export function dataTypeFor({ type }: Storage): DataType {
  return type === "int24" ? "int32" : type;
}

/** The bytes that one value takes in the original. */
export function widthOf({ type }: Storage): number {
  return type === "int24" ? 3 : BYTES_PER_VALUE[type];
}

export function productOf(extents: readonly number[]): number {
  return extents.reduce((product, extent) => product * extent, 1);
}

/** Whether a shape would be within the limit even without its empty axes. */
export function isCountable(shape: readonly number[]): boolean {
  return shape.reduce((size, extent) => size * (extent || 1), 1) < MAX_VALUES;
}

function headerOf(fields: HeaderFields, bytes: Uint8Array): Header {
  const { type, isBigEndian, isScalar, rowShape, isIndexed, rows } = fields;
  return {
    type,
    isBigEndian,
    isScalar,
    rowShape,
    isIndexed,
    rows,
    bytes,
    checksum: getUint32(bytes, bytes.length - CHECKSUM_BYTES),
    rowSize: productOf(rowShape),
  };
}

export function writeHeader(fields: HeaderFields): Header {
  const { rowShape, isIndexed } = fields, writer = new BitWriter();
  writeExpGolomb(writer, 0);
  writer.writeBits(STORED_TYPES.indexOf(fields.type), 4);
  writer.writeBits(+fields.isBigEndian, 1);
  writer.writeBits(+isIndexed, 1);
  writeExpGolomb(writer, fields.isScalar ? 0 : 1 + rowShape.length);
  for (const extent of rowShape) writeExpGolomb(writer, extent, EXTENT_ORDER);
  if (!isIndexed || rowShape.includes(0)) {
    writeExpGolomb(writer, fields.rows, EXTENT_ORDER);
  }
  const coded = writer.finish(), end = HEADER_PREFIX_BYTES + coded.length;
  const bytes = new Uint8Array(end + CHECKSUM_BYTES);
  bytes.set(SIGNATURE);
  bytes[SIGNATURE_BYTES] = coded.length;
  bytes.set(coded, HEADER_PREFIX_BYTES);
  bytes.set(uint32(checksum(bytes.subarray(0, end))), end);
  return headerOf(fields, bytes);
}

/** The length of the header that `bytes`, at `origin` in the input, start. */
export function headerLength(bytes: Uint8Array, origin: number): number {
  try {
    checkSignature(bytes, FRAME);
  } catch (error) {
    if (origin === 0) throw error;
    const { kind } = error as DecodeError;
    throw new DecodeError(
      kind,
      `Cannot read ${FRAME.name} as it is followed by bytes that start no frame of this version`,
      { byteOffset: origin, cause: error },
    );
  }
  if (bytes.length < HEADER_PREFIX_BYTES) {
    throw endsEarly(FRAME, origin + bytes.length);
  }
  return HEADER_PREFIX_BYTES + bytes[SIGNATURE_BYTES] + CHECKSUM_BYTES;
}

function readFields(coded: Uint8Array, origin: number): HeaderFields {
  const refuse = (kind: "unsupported" | "limit", reason: string): DecodeError =>
    new DecodeError(kind, `Cannot read ${FRAME.name} as ${reason}`, {
      byteOffset: origin,
    });
  const reader = new BitReader(coded);
  const read = (order = 0, width = 0): number => {
    try {
      return width ? reader.readBits(width) : readExpGolomb(reader, order);
    } catch {
      throw damaged(FRAME, "its header has invalid fields", origin);
    }
  };
  const features = read(), type = STORED_TYPES[read(0, 4)];
  if (features !== 0 || !type) {
    throw refuse("unsupported", "it needs a newer version of numslim");
  }
  const isBigEndian = read(0, 1) === 1, isIndexed = read(0, 1) === 1;
  const axes = read(), rowShape = [];
  if (axes > MAX_AXES) {
    throw refuse("limit", `it may have ${MAX_AXES} axes: found ${axes}`);
  }
  for (let axis = 1; axis < axes; axis++) rowShape.push(read(EXTENT_ORDER));
  const rows = !isIndexed || rowShape.includes(0) ? read(EXTENT_ORDER) : 0;
  const shape = [rows, ...rowShape];
  if (!isCountable(shape) || productOf(shape) > MAX_BLOCK_VALUES) {
    throw refuse("limit", `its header claims too many values: [${shape}]`);
  }
  return { type, isBigEndian, isScalar: axes === 0, rowShape, isIndexed, rows };
}

/** Reads the header that `bytes`, at `origin` in the input, start with. */
export function readHeader(bytes: Uint8Array, origin: number): Header {
  const length = headerLength(bytes, origin), end = length - CHECKSUM_BYTES;
  if (bytes.length < length) throw endsEarly(FRAME, origin + bytes.length);
  if (checksum(bytes.subarray(0, end)) !== getUint32(bytes, end)) {
    throw damaged(FRAME, "its header checksum does not match", origin);
  }
  return headerOf(
    readFields(bytes.subarray(HEADER_PREFIX_BYTES, end), origin),
    bytes.slice(0, length),
  );
}

/** The whole rows in a frame whose blocks hold `count` values. */
export function rowsOf(header: Header, count: number): number {
  return header.rowSize ? Math.floor(count / header.rowSize) : header.rows;
}

/** The shape of `rows` rows. */
export function shapeOf(header: HeaderFields, rows: number): number[] {
  return header.isScalar && rows === 1 ? [] : [rows, ...header.rowShape];
}
