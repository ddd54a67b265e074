import type { ByteQueue } from "../bits/_byte_queue.ts";
import { type Produce, pulledBy } from "../bits/_pulled_stream.ts";
import { copyOf } from "./arrays.ts";
import { dataTypeFor } from "./header.ts";
import { type DecompressOptions, maxBytesOf } from "./options.ts";
import { Reporter } from "./progress.ts";
import { pullWith } from "./pull.ts";
import { rawLengthOf } from "./record.ts";
import {
  LOCAL_RUNNER,
  type OpenRunner,
  runAll,
  type Runner,
} from "./runner.ts";
import { Scanner } from "./scanner.ts";
import { checkSize } from "./selection.ts";

/** Checks the options of a decompressing stream, and gives its work. */
export function decompressing(
  options: DecompressOptions,
  openRunner: OpenRunner,
): Produce {
  const maxBytes = maxBytesOf(options, Infinity);
  const reporter = new Reporter(options), scanner = new Scanner();

  async function* startJobs(input: ByteQueue, runner: Runner) {
    const read = input.read.bind(input);
    let rawBytes = 0, part;
    while ((part = await pullWith(read, scanner.next()))) {
      if ("block" in part) {
        const { block, ...placed } = part;
        checkSize(rawBytes += rawLengthOf(placed.slot), maxBytes);
        const kept = reporter.hasListener ? copyOf(block) : block;
        const job = { ...placed, to: "stored" } as const;
        yield {
          result: runner.run(job, block, (bytes) => ({
            bytes: copyOf(bytes),
            report: () => reporter.block(placed, kept),
          })),
        };
      } else if (scanner.byteOffset === part.bytes.length) {
        reporter.start(dataTypeFor(part), part.rowShape);
      }
    }
  }

  return async function* (input, stopped) {
    const results = runAll(
      await openRunner(stopped),
      (runner) => startJobs(input, runner),
    );
    for await (const { bytes, report } of results) {
      report();
      yield bytes;
    }
    reporter.end(scanner.byteOffset);
  };
}

/**
 * Restores the bytes that were compressed: the little-endian values of an
 * array, or a whole file as it was. Joined frames, of any types, come out one
 * after another. Input may be cut anywhere. Each output chunk is one block,
 * checked, on a buffer of its own and made of whole values; the output is
 * complete only if the stream closes without a {@linkcode DecodeError}.
 *
 * @example Two parts that were compressed apart
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { compress, DecompressStream } from "@numslim/numslim";
 *
 * const parts = [Float32Array.of(1, 2), Float32Array.of(3)];
 * const restored = ReadableStream.from(parts.map((part) => compress(part)))
 *   .pipeThrough(new DecompressStream());
 * const buffer = await new Response(restored).arrayBuffer();
 *
 * assertEquals(new Float32Array(buffer), Float32Array.of(1, 2, 3));
 * ```
 */
export class DecompressStream extends TransformStream<
  ArrayBufferView | ArrayBuffer,
  Uint8Array<ArrayBuffer>
> {
  /** Makes a stream. `maxBytes` limits the total of its output. */
  constructor(options: DecompressOptions = {}) {
    const produce = decompressing(options, () => LOCAL_RUNNER);
    const { transformer, attach } = pulledBy(produce, options.signal);
    super(transformer);
    attach(this);
  }
}
