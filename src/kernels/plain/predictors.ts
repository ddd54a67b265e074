import type { Kernels } from "../generated.ts";
import type { Scratch } from "../scratch.ts";

/** The kernels that turn residuals into words. */
export type PredictorKernels = Pick<
  Kernels,
  "addEarlier" | "transpose" | "restoreSignal" | "restoreGrid"
>;

const MARGIN = 4;

export function predictorKernels(scratch: Scratch): PredictorKernels {
  const { words, bytes } = scratch;

  /** Planes back, rows back, columns back and weight of each tap in turn. */
  const tapsOf = (filter: number): Int32Array =>
    scratch.wordsAt(filter + 16, words[(filter >> 2) + 2] * 4);

  /**
   * The prediction for word `at`, from taps that lie `backs` words before it.
   */
  function predict(
    filter: number,
    backs: number[],
    at: number,
    previous: number,
  ): number {
    const head = filter >> 2;
    let sum = words[head + 1];
    for (let tap = 0; tap < backs.length; tap++) {
      sum =
        (sum + Math.imul(words[head + 7 + tap * 4], words[at - backs[tap]])) |
        0;
    }
    return (previous + (sum >> words[head])) | 0;
  }

  return {
    addEarlier(at, count, distance): void {
      const values = scratch.wordsAt(at, count);
      for (let i = distance; i < count; i++) values[i] += values[i - distance];
    },

    transpose(src, rows, columns, dst): void {
      for (let row = 0, from = src >> 2; row < rows; row++) {
        for (let column = 0; column < columns; column++) {
          words[(dst >> 2) + column * rows + row] = words[from++];
        }
      }
    },

    restoreSignal(
      at,
      count,
      segment,
      starts,
      filter,
      lanes,
      history,
      rowBytes,
    ): void {
      const values = scratch.wordsAt(at, count);
      const taps = tapsOf(filter), backs = [];
      for (let i = 0; i < taps.length; i += 4) {
        backs.push(taps[i + 1] * (rowBytes >> 2) + taps[i + 2]);
      }
      for (let lane = 0; lane * segment < count; lane++) {
        // Each segment lies whole after its history, where later rows find it.
        let cell = (lanes >> 2) + lane * (history + segment) + history;
        words.fill(words[(starts >> 2) + lane], cell - history, cell);
        const end = Math.min(count, (lane + 1) * segment);
        for (let i = lane * segment; i < end; i++, cell++) {
          values[i] += predict(filter, backs, cell, words[cell - 1]);
          words[cell] = values[i];
        }
      }
    },

    restoreGrid(
      padded,
      first,
      end,
      rows,
      columns,
      filter,
      mask,
      values,
    ): number {
      const stride = columns + 2 * MARGIN, taps = tapsOf(filter);
      let next = values >> 2;
      for (let row = first; row < end; row++) {
        const y = row % rows, backs = [];
        for (let i = 0; i < taps.length; i += 4) {
          const tapY = Math.max(0, Math.min(rows - 1, y - taps[i + 1]));
          backs.push((taps[i] * rows + y - tapY) * stride + taps[i + 2]);
        }
        let cell = (padded >> 2) + row * stride;
        let left = row === 0
          ? 0
          : words[cell - (y > 0 ? stride : rows * stride)];
        words.fill(left, cell - MARGIN, cell);
        for (let x = 0; x < columns; x++, cell++) {
          if (!mask || !bytes[mask + row * columns + x]) {
            words[next] += y > 0 ? predict(filter, backs, cell, left) : left;
            left = words[next++];
          } else if (y > 0) {
            left = (left + ((words[cell - stride] - left) >> 1)) | 0;
          }
          words[cell] = left;
        }
        words.fill(left, cell, cell + MARGIN);
      }
      return next << 2;
    },
  };
}
