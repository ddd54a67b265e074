// A user's script. tools/check_package.mjs runs it, and checks its types, in a
// project that has the npm package installed.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import {
  compress,
  DecodeError,
  decompress,
  DecompressStream,
  openFrame,
} from "numslim";
import { BitReader, BitWriter } from "numslim/bits";
import { main } from "numslim/cli";
import { readGamma, writeGamma } from "numslim/codes";
import * as collections from "numslim/collections";
import * as entropy from "numslim/entropy";
import { decodeNpy, encodeNpy } from "numslim/npy";
import { compressParallel, decompressParallel } from "numslim/parallel";
import { decodeSlim, encodeSlim } from "numslim/slim";
import * as zarr from "numslim/zarr";

const shape = [1200, 1000];
const data = Float32Array.from(
  { length: 1_200_000 },
  (_, i) => Math.sin(i / 99),
);
const bytes = compress(data, { shape });
assert.deepEqual(decompress(bytes), { data, dtype: "float32", shape });
assert.deepEqual(await compressParallel(data, { shape, threads: 2 }), bytes);
assert.deepEqual((await decompressParallel(bytes, { threads: 2 })).data, data);
assert.deepEqual(
  await (await openFrame(new Blob([bytes]))).read(5, 9),
  data.slice(5, 9),
);
const restored = new Blob([bytes]).stream().pipeThrough(new DecompressStream());
assert.deepEqual(
  new Float32Array(await new Response(restored).arrayBuffer()),
  data,
);
assert.throws(() => decompress(bytes.slice(0, -1)), DecodeError);
// @ts-expect-error The types know the levels.
assert.throws(() => compress(data, { level: "best" }), TypeError);

const writer = new BitWriter();
writeGamma(writer, 77);
assert.equal(readGamma(new BitReader(writer.finish())), 77);
assert.deepEqual(decodeSlim(encodeSlim(bytes)).data, bytes);
for (const module of [collections, entropy, zarr]) {
  assert.notDeepEqual(Object.keys(module), []);
}

writeFileSync("a.npy", encodeNpy(data, { shape }));
execFileSync("npx", ["--no", "numslim", "compress", "a.npy", "--quiet"]);
assert.equal(await main(["decompress", "a.npy.nsl", "-qo", "b.npy"]), 0);
assert.deepEqual(decodeNpy(readFileSync("b.npy")).data, data);
console.log("The library and the command work");
