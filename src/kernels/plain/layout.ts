import type { Kernels } from "../generated.ts";
import type { Scratch } from "../scratch.ts";

/** The kernels that put whole values in their places. */
export type LayoutKernels = Pick<
  Kernels,
  "copyStrided" | "lookUp" | "paintRuns" | "spreadHoles" | "expandRepeats"
>;

export function layoutKernels(scratch: Scratch): LayoutKernels {
  const { bytes, words } = scratch;

  /**
   * Copies first to last, so that a source may run into what was just written.
   */
  function copy(dst: number, src: number, length: number): void {
    for (let i = 0; i < length; i++) bytes[dst + i] = bytes[src + i];
  }

  return {
    copyStrided(src, srcStride, count, width, dst, dstStride): void {
      for (let i = 0; i < count; i++) {
        copy(dst + i * dstStride, src + i * srcStride, width);
      }
    },

    lookUp(indices, count, table, size, width, dst): number {
      for (let i = 0; i < count; i++) {
        const index = words[(indices >> 2) + i] >>> 0;
        if (index >= size) return 0;
        copy(dst + i * width, table + index * width, width);
      }
      return 1;
    },

    paintRuns(gaps, lengths, runs, distance, count, maskAt): number {
      const mask = scratch.bytesAt(maskAt, count).fill(0);
      for (let run = 0, end = 0; run < runs; run++) {
        const start = end + (words[(gaps >> 2) + run] >>> 0);
        end = start + (words[(lengths >> 2) + run] >>> 0) + 1;
        if (end > count) return -1;
        mask.fill(255, start, end);
      }
      let holes = 0;
      for (let i = 0; i < count; i++) {
        if (distance > 0 && i >= distance) mask[i] ^= mask[i - distance];
        holes += mask[i] & 1;
      }
      return holes;
    },

    spreadHoles(src, count, width, mask, fillAt, dst): void {
      for (let i = 0, kept = 0; i < count; i++) {
        copy(
          dst + i * width,
          bytes[mask + i] ? fillAt : src + width * kept++,
          width,
        );
      }
    },

    expandRepeats(
      gaps,
      lengths,
      sources,
      copies,
      literals,
      literalCount,
      count,
      width,
      row,
      plane,
      dst,
    ): number {
      let done = 0, used = 0, last = 1;
      for (let i = 0; i < copies; i++) {
        const gap = words[(gaps >> 2) + i] >>> 0;
        const length = (words[(lengths >> 2) + i] >>> 0) + 1;
        const source = words[(sources >> 2) + i] >>> 0;
        if (source > 3) last = source - 3;
        const distance = source < 3 ? [1, row, plane][source] : last;
        if (
          used + gap > literalCount || done + gap + length > count ||
          distance > done + gap
        ) return 0;
        copy(dst + done * width, literals + used * width, gap * width);
        used += gap;
        done += gap;
        copy(
          dst + done * width,
          dst + (done - distance) * width,
          length * width,
        );
        done += length;
      }
      if (literalCount - used !== count - done) return 0;
      copy(dst + done * width, literals + used * width, (count - done) * width);
      return 1;
    },
  };
}
