import { DecodeError } from "../bits/decode_error.ts";
import { checksum } from "../kernels/checksum.ts";
import {
  type BlockLayout,
  BYTES_PER_VALUE,
  countOf,
  type Level,
} from "./layout.ts";

/** The most that a block exceeds its raw values by: a method and a checksum. */
export const BLOCK_OVERHEAD = 5;

/** The methods that one block was coded with. */
export interface BlockMethods {
  /** How values became integers, outermost first, such as `"fill+rank"`. */
  lift: string;
  /** How the integers were predicted. */
  predictor: string;
  /** How the residuals were coded. */
  coder: string;
}

/**
 * Codes little-endian values as a block that ends in a checksum started from
 * `seed`. The result is a view that the next call into this layer overwrites.
 */
export function encodeBlock(
  values: Uint8Array,
  _layout: BlockLayout,
  _level: Level,
  seed: number,
): Uint8Array {
  const block = new Uint8Array(values.length + BLOCK_OVERHEAD);
  block.set(values, 1);
  new DataView(block.buffer).setUint32(
    block.length - 4,
    checksum(block.subarray(0, -4), seed),
    true,
  );
  return block;
}

/**
 * Checks and decodes a block to little-endian values. The result is a view
 * that the next call into this layer overwrites.
 */
export function decodeBlock(
  block: Uint8Array,
  layout: BlockLayout,
  seed: number,
): Uint8Array {
  if (
    block.length !==
      countOf(layout) * BYTES_PER_VALUE[layout.dtype] + BLOCK_OVERHEAD ||
    checksum(block.subarray(0, -4), seed) !==
      new DataView(block.buffer, block.byteOffset).getUint32(
        block.length - 4,
        true,
      )
  ) {
    throw new DecodeError(
      "corrupt",
      "Cannot decode block as its checksum does not match",
    );
  }
  return block.subarray(1, -4);
}

/** Checks a block and names its methods without decoding its values. */
export function describeBlock(
  block: Uint8Array,
  layout: BlockLayout,
  seed: number,
): BlockMethods {
  decodeBlock(block, layout, seed);
  return { lift: "raw", predictor: "none", coder: "none" };
}
