/** The type of an array's values, by NumPy's and Zarr's name. */
export type DataType =
  | "int8"
  | "uint8"
  | "int16"
  | "uint16"
  | "int32"
  | "uint32"
  | "int64"
  | "uint64"
  | "float16"
  | "float32"
  | "float64";

/** How hard the encoder works: `fast` for speed, `max` for size. */
export type Level = "fast" | "default" | "max";

/** Bytes in one value of each type. */
export const BYTES_PER_VALUE: Readonly<Record<DataType, number>> = {
  int8: 1,
  uint8: 1,
  int16: 2,
  uint16: 2,
  int32: 4,
  uint32: 4,
  int64: 8,
  uint64: 8,
  float16: 2,
  float32: 4,
  float64: 8,
};

/** The most values that one block may hold. */
export const MAX_BLOCK_VALUES = 1 << 19;

/** The extent of a block in C order. Each part is at least 1. */
export interface Grid {
  readonly planes: number;
  readonly rows: number;
  readonly columns: number;
}

/**
 * What the frame tells the block coder: blocks store neither type nor shape.
 */
export interface BlockLayout extends Grid {
  readonly dtype: DataType;
}

/** The number of values in a grid. */
export function countOf(grid: Grid): number {
  return grid.planes * grid.rows * grid.columns;
}

/** The grid of a plain sequence. */
export function sequence(count: number): Grid {
  return { planes: 1, rows: 1, columns: count };
}
