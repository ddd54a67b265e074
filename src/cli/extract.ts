// The values of a compressed array, or some of them, without the file around.
import { BYTES_PER_VALUE } from "../block/layout.ts";
import { countValues } from "../formats/_stored_array.ts";
import { descrOf } from "../formats/npy/descr.ts";
import { writeNpyHeader } from "../formats/npy/header.ts";
import { openFrame } from "../frame/open_frame.ts";
import { checkSize } from "../frame/selection.ts";
import { badValue, checkApart, countOf, type Options } from "./arguments.ts";
import { type Decoder, fileKindOf } from "./decoders.ts";

/** `A:B` as in Python: either may be left out, or count from the end. */
function parseBounds(name: "range" | "rows", text: string): string[] {
  const bounds = /^(-?\d+)?:(-?\d+)?$/.exec(text)?.slice(1);
  if (!bounds) throw badValue(name, "START:END, such as 1000:2000", text);
  return bounds;
}

function resolveBounds(
  bounds: string[],
  length: number,
  unit: string,
): number[] {
  const [start, end] = [bounds[0] ?? 0, bounds[1] ?? length].map(Number)
    .map((index) => index < 0 ? index + length : index);
  if (start >= 0 && start <= end && end <= length) return [start, end];
  throw new RangeError(
    `Cannot read ${
      bounds.join(":")
    } as it is not a range within the ${length} ${unit}`,
  );
}

/** Checks the options, and gives what writes values, bare or as a `.npy` file. */
export function extractorFor(options: Options, asNpy: boolean): Decoder {
  const byRows = options.range === undefined;
  if (!byRows) checkApart(options, "--range", "rows");
  const bounds = parseBounds(
    byRows ? "rows" : "range",
    options.range ?? options.rows ?? ":",
  );
  const maxBytes = countOf(options, "max-bytes") ?? Infinity;
  return async function* (input) {
    const source = input.ranges("pick values out");
    if (await fileKindOf(input) !== "nsl") {
      throw new RangeError(
        "Cannot pick values out of it as it is no .nsl file",
      );
    }
    const frame = await openFrame(source), { dtype } = frame;
    const [length = 1, ...rowShape] = byRows ? frame.shape : [frame.length];
    const [start, end] = resolveBounds(
      bounds,
      length,
      byRows ? "rows" : "values",
    );
    const rowSize = countValues(rowShape);
    checkSize((end - start) * rowSize * BYTES_PER_VALUE[dtype], maxBytes);
    if (asNpy) {
      const isScalar = byRows && frame.shape.length === 0 && end > start;
      yield writeNpyHeader(
        descrOf(dtype),
        isScalar ? [] : [end - start, ...rowShape],
      );
    }
    yield* frame.stream(start * rowSize, end * rowSize);
  };
}
