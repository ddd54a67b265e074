// The ways in which compressed bytes become the file that they were.
import { DecodeError } from "../bits/decode_error.ts";
import { hasText } from "../formats/_stored_array.ts";
import { decodeSlim, isSlim } from "../formats/slim/mod.ts";
import { FRAME } from "../frame/_fields.ts";
import { ParallelDecompressStream } from "../frame/parallel/streams.ts";
import { countOf, type Options } from "./arguments.ts";
import type { Input } from "./input.ts";
import type { Note } from "./parts.ts";
import { readAll, streamOf, threadPicker } from "./streams.ts";

/** Gives the original of an input. */
export type Decoder = (input: Input, note: Note) => AsyncIterable<Uint8Array>;

/** The compressed size from which a file repays starting workers. */
const LARGE_BYTES = 2e6;

/** What an input is, by its content. */
export async function kindOf(
  input: Input,
): Promise<"nsl" | "slim"> {
  const head = await input.peek(4);
  if (hasText(head, FRAME.magic)) return "nsl";
  if (isSlim(head)) return "slim";
  throw new DecodeError(
    "unsupported",
    head.length === 0
      ? "Cannot read it as it is empty"
      : "Cannot read it as it does not start as a numslim or Slim file does",
  );
}

/** Checks the options, and gives what restores `.nsl` and `.slm` files. */
export function decoderFor(options: Options): Decoder {
  const maxBytes = countOf(options, "max-bytes");
  const pickThreads = threadPicker(options);
  return async function* (input, note) {
    if (await kindOf(input) === "slim") {
      const { data, crc, trailingBytes } = decodeSlim(await readAll(input), {
        maxBytes,
      });
      if (!crc) note("it has no CRC, so damage could go unnoticed");
      if (trailingBytes) {
        note(`its last ${trailingBytes} bytes are no part of the Slim data`);
      }
      yield data;
    } else {
      const threads = pickThreads((input.size ?? Infinity) >= LARGE_BYTES);
      yield* streamOf(input.chunks())
        .pipeThrough(new ParallelDecompressStream({ threads, maxBytes }));
    }
  };
}
