// The comparison behind the option `verify`.
import { viewOf } from "../bits/_stream.ts";
import { holds } from "./arrays.ts";

/** What was just coded does not decode to its input. Callers see an `Error`. */
export class MismatchError extends Error {}

function isSame(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  const end = a.length - a.length % 4;
  const x = viewOf(a), y = viewOf(b);
  for (let at = 0; at < end; at += 4) {
    if (x.getInt32(at, true) !== y.getInt32(at, true)) return false;
  }
  return holds(a, b.subarray(end), end);
}

/** Throws unless `restore` gives `original`. `what` names the coded bytes. */
export function checkRestores(
  what: string,
  original: Uint8Array,
  restore: () => Uint8Array,
): void {
  let options: ErrorOptions | undefined;
  try {
    if (isSame(restore(), original)) return;
  } catch (cause) {
    options = { cause };
  }
  throw new MismatchError(
    `Cannot compress as ${what} does not decode to its input: keep the original, as numslim or this machine is at fault`,
    options,
  );
}
