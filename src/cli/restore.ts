// What an archive's entry becomes when it is unpacked.
import { streamOf } from "../bits/_stream_of.ts";
import { storedWidth } from "../formats/_stored_array.ts";
import { descrOf } from "../formats/npy/descr.ts";
import { writeNpyHeader } from "../formats/npy/header.ts";
import { copyOf } from "../frame/arrays.ts";
import { dataTypeFor } from "../frame/header.ts";
import { toValues } from "../frame/stored.ts";
import { choiceOf, type Options } from "./arguments.ts";
import { frameDecoderFor } from "./decoders.ts";
import type { Entry } from "./entries.ts";
import { type ArraySurvey, type Survey, survey } from "./survey.ts";

/** A file, which is decoded only as its chunks are read. */
export interface Restored {
  name: string;
  chunks: AsyncIterable<Uint8Array>;
}

/** The array, if the frames hold one and no other byte. */
function bareArrayOf(
  { arrays, values, rawBytes }: Survey,
): ArraySurvey | undefined {
  const [array] = arrays;
  const width = storedWidth(array);
  return arrays.length === 1 && rawBytes === values * width ? array : undefined;
}

async function* asNpy(
  { dtype, byteOrder, shape }: ArraySurvey,
  stored: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  const storage = { type: dtype, isBigEndian: byteOrder === "big" };
  yield writeNpyHeader(descrOf(dataTypeFor(storage)), shape);
  // Each chunk is a block, and so whole values.
  for await (const chunk of stored) yield copyOf(toValues(chunk, storage));
}

/** Gives the frames any number of times. A pipe's are held in memory for that. */
async function rereadable(entry: Entry): Promise<Entry["frames"]> {
  if ("open" in entry) return () => entry.frames();
  const pieces: Uint8Array[] = [];
  for await (const piece of entry.frames()) pieces.push(piece);
  return () => streamOf(pieces);
}

/** Checks the options, and gives what makes a file of an entry. */
export function restorerFor(
  options: Options,
): (entry: Entry) => Promise<Restored> {
  const isRaw = choiceOf(options, "format", ["npy", "raw"]) === "raw";
  const decode = frameDecoderFor(options);
  return async (entry) => {
    const { name } = entry;
    const size = "open" in entry ? entry.compressedBytes : undefined;
    async function* original(frames: Entry["frames"]) {
      yield* decode(frames(), size);
    }
    if (entry.isFile || isRaw) {
      return { name, chunks: original(() => entry.frames()) };
    }
    // A .npy file starts with its shape, which frames tell only at their end.
    const frames = await rereadable(entry);
    const array = bareArrayOf(await survey(frames()));
    if (!array) return { name, chunks: original(frames) };
    return {
      name: /\.npy$/i.test(name) ? name : `${name}.npy`,
      chunks: asNpy(array, original(frames)),
    };
  };
}
