// What a compressed `.npy` file says of its values that its frame does not.
import { DecodeError } from "../bits/decode_error.ts";
import { isNpy, type NpyHeader, readNpyHeader } from "../formats/npy/header.ts";
import { runJob } from "../frame/job.ts";
import { pullWith } from "../frame/pull.ts";
import { Scanner } from "../frame/scanner.ts";
import type { RangeSource } from "../frame/source.ts";
import type { Note } from "./parts.ts";

/** The header of the original, if that was a `.npy` file. */
export async function npyHeaderIn(
  source: RangeSource,
  note: Note,
): Promise<NpyHeader | undefined> {
  const scanner = new Scanner();
  const next = () =>
    pullWith(
      async (at, length) => await source.read(at, length),
      scanner.next(),
    );
  try {
    await next();
    const first = await next();
    if (!first || !("block" in first) || !first.slot.isBytes) return;
    const head = runJob({ ...first, to: "stored" }, first.block);
    return isNpy(head) ? readNpyHeader(head) : undefined;
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    note("the original's header is unreadable, so values are given as stored");
  }
}
