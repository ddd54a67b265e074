// Between the chunks of files and the library's streams.
import { toBytes } from "@std/streams/to-bytes";
import { countOf, type Options } from "./arguments.ts";
import type { Input } from "./input.ts";

const MAX_THREADS = 256;

/** A stream that asks `chunks` for no more than is read from it. */
export function streamOf(
  chunks: AsyncIterable<Uint8Array>,
): ReadableStream<Uint8Array> {
  const iterator = chunks[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await iterator.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  }, { highWaterMark: 0 });
}

/** All that remains of an input. */
export function readAll(input: Input): Promise<Uint8Array> {
  return toBytes(streamOf(input.chunks()));
}

/**
 * Checks `--threads`, and gives what picks the library's option for a piece of
 * work: one thread unless the work is large enough to repay starting more.
 */
export function threadPicker(
  options: Options,
): (isLarge: boolean) => number | undefined {
  const threads = countOf(options, "threads", MAX_THREADS);
  return (isLarge) => threads ?? (isLarge ? undefined : 1);
}
