// The plain twins of the decoding kernels. Each takes the arguments of its
// namesake in ../assembly, gives the same result, and follows the format text.
import { checksum } from "../checksum.ts";
import type { Kernels } from "../generated.ts";
import type { Scratch } from "../scratch.ts";
import { type LayoutKernels, layoutKernels } from "./layout.ts";
import { type NumberKernels, numberKernels } from "./numbers.ts";
import { type PairKernels, pairKernels } from "./pairs.ts";
import { type PredictorKernels, predictorKernels } from "./predictors.ts";
import { type ResidualKernels, residualKernels } from "./residuals.ts";
import { type ShortKernels, shortKernels } from "./short.ts";

/** The kernels that decoding needs. */
export type DecodeKernels =
  & Pick<Kernels, "checksum">
  & LayoutKernels
  & NumberKernels
  & PairKernels
  & PredictorKernels
  & ResidualKernels
  & ShortKernels;

/** The decoding kernels over `scratch`, without WebAssembly. */
export function plainKernels(scratch: Scratch): DecodeKernels {
  return {
    checksum: (src, length, seed) =>
      checksum(scratch.bytesAt(src, length), seed) | 0,
    ...layoutKernels(scratch),
    ...numberKernels(scratch),
    ...pairKernels(scratch),
    ...predictorKernels(scratch),
    ...residualKernels(scratch),
    ...shortKernels(scratch),
  };
}
