// Between the chunks of files and the library's streams.
import { toBytes } from "@std/streams/to-bytes";
import { streamOf } from "../bits/_stream_of.ts";
import { MAX_THREADS } from "../frame/parallel/_pool.ts";
import { countOf, type Options } from "./arguments.ts";
import type { Input } from "./input.ts";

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
