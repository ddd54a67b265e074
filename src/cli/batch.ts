// Work on several files, where one that fails does not stop the others.
import { basename, join } from "node:path";
import { DecodeError } from "../bits/decode_error.ts";
import type { Options } from "./arguments.ts";
import { STANDARD_STREAM } from "./descriptor.ts";
import { errorCode, messageOf, UsageError } from "./errors.ts";
import { type Input, withInput } from "./input.ts";
import { statOf } from "./output.ts";
import { tell } from "./terminal.ts";

/**
 * Reports a failure, and tells whether `work` succeeded. `subject` names the
 * data for the library's errors, which know no file names.
 */
export async function succeeds(
  subject: string,
  work: () => Promise<unknown>,
): Promise<boolean> {
  try {
    await work();
    return true;
  } catch (error) {
    if (error instanceof UsageError || errorCode(error) === "EPIPE") {
      throw error;
    }
    const isOfData = error instanceof DecodeError ||
      error instanceof RangeError;
    const message = messageOf(error).replaceAll("maxBytes", "--max-bytes");
    await tell(`numslim: ${isOfData ? `${subject}: ` : ""}${message}`);
    return false;
  }
}

/** Opens each file in turn for `work`, and tells whether all succeeded. */
export async function eachInput(
  files: readonly string[],
  options: Options,
  work: (input: Input) => Promise<unknown>,
): Promise<boolean> {
  let isSound = true;
  for (const path of files) {
    if (!await succeeds(path, () => withInput(path, !!options.quiet, work))) {
      isSound = false;
    }
  }
  return isSound;
}

/**
 * Checks `--output`, and gives what finds the output of each input. `rename`
 * makes a name from the input's where none is given.
 */
export function outputNamer(
  files: readonly string[],
  output: string | undefined,
  rename: (path: string) => string,
): (path: string) => string {
  if (output === undefined) {
    return (path) => path === STANDARD_STREAM ? path : rename(path);
  }
  if (output === STANDARD_STREAM) return () => output;
  if (statOf(output)?.isDirectory() && !files.includes(STANDARD_STREAM)) {
    return (path) => join(output, basename(rename(path)));
  }
  if (files.length === 1) return () => output;
  throw new UsageError(
    `With several files, --output must be a folder that exists, or -: received "${output}"`,
  );
}
