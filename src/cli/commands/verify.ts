import type { Command } from "../arguments.ts";
import { eachInput } from "../batch.ts";
import { decoderFor } from "../decoders.ts";
import { print, printable } from "../terminal.ts";

export const verify: Command = {
  operands: "FILE...",
  summary: "Check and decode each file, writing nothing",
  details: ["The exit status is 0 only if every file is whole."],
  options: ["max-bytes", "threads", "quiet"],
  run(files, options) {
    const decode = decoderFor(options);
    return eachInput(files, options, async (input) => {
      const verdict = ["OK"];
      for await (const _ of decode(input, (note) => verdict.push(note)));
      if (options.quiet) return;
      await print([`${printable(input.path)}: ${verdict.join("; ")}`]);
    });
  },
};
