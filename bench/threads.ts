// Two threads against one, at level default, on a 384-channel recording.
//
//   deno run --allow-all bench/threads.ts [MEGABYTES]
//
// Each call starts its workers anew. It needs two cores to itself.
import { compress, decompress } from "../mod.ts";
import {
  compressParallel,
  decompressParallel,
} from "../src/frame/parallel/mod.ts";
import { generateArray } from "../tests/_arrays.ts";
import { assertSameBytes } from "../tests/frame/_frames.ts";

const megabytes = Number(Deno.args[0] ?? 500);
// Blocks are independent, so repeating a stretch longer than one gains nothing.
const stretch = generateArray("384 channels", 4_000_000);
const channels = stretch.shape[1];
const shape = [Math.ceil(megabytes * 1e6 / 2 / channels), channels];
const data = new Int16Array(shape[0] * channels);
for (let at = 0; at < data.length; at += stretch.data.length) {
  data.set((stretch.data as Int16Array).subarray(0, data.length - at), at);
}

/** A result, and the best time of three runs in seconds. */
async function timed<T>(work: () => T | Promise<T>): Promise<[T, number]> {
  let result!: T, best = Infinity;
  for (let run = 0; run < 3; run++) {
    const start = performance.now();
    result = await work();
    best = Math.min(best, (performance.now() - start) / 1e3);
  }
  return [result, best];
}

function print(name: string, one: number, two: number) {
  const [first, second] = [one, two].map((s) => (megabytes / s).toFixed(0));
  const gain = (one / two).toFixed(2);
  console.log(
    `${name}: one thread ${first} MB/s, two ${second} MB/s, ${gain}x`,
  );
}

const [bytes, writeOne] = await timed(() => compress(data, { shape }));
const [same, writeTwo] = await timed(() =>
  compressParallel(data, { shape, threads: 2 })
);
assertSameBytes(same, bytes);
print("compress", writeOne, writeTwo);

const [, readOne] = await timed(() => decompress(bytes));
const [restored, readTwo] = await timed(() =>
  decompressParallel(bytes, { threads: 2 })
);
assertSameBytes(restored.data, data);
print("decompress", readOne, readTwo);
