// numslim beside gzip, zstd and numcodecs' Blosc, one thread each. Every row's
// name carries the ratio that the codec reached.
//
//   deno task bench bench/codecs_bench.ts              generated arrays
//   deno task bench bench/codecs_bench.ts -- FOLDER    the .npy files there
import { join } from "node:path";
import zlib from "node:zlib";
import { Blosc } from "numcodecs";
import { compress, decompress, type NumericArray } from "../mod.ts";
import { decodeNpy } from "../src/formats/npy/mod.ts";
import { generateArray } from "../tests/_arrays.ts";

interface Sample {
  name: string;
  data: NumericArray;
  shape: number[];
}

interface Codec {
  encode(sample: Sample): Uint8Array | Promise<Uint8Array>;
  decode(packed: Uint8Array): ArrayBufferView | Promise<ArrayBufferView>;
}

const GENERATED = ["stereo", "packed field", "timestamps with jitter"] as const;
const GENERATED_VALUES = 500_000;

function bytesOf(view: ArrayBufferView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}

function numslim(level: "fast" | "default" | "max"): Codec {
  return {
    encode: ({ data, shape }) => compress(data, { shape, level }),
    decode: (packed) => decompress(packed).data,
  };
}

/** numcodecs takes no value width: it always shuffles four bytes. */
function blosc(cname: string): Codec {
  const codec = Blosc.fromConfig({ id: "blosc", cname, clevel: 5, shuffle: 1 });
  return {
    encode: ({ data }) => codec.encode(bytesOf(data)),
    decode: (packed) => codec.decode(packed),
  };
}

function native(encoder: string, decoder: string): Codec {
  // The types of Node 20 do not know zstd.
  const calls = zlib as unknown as Record<string, typeof zlib.gzipSync>;
  return {
    encode: ({ data }) => calls[encoder](bytesOf(data)),
    decode: (packed) => calls[decoder](packed),
  };
}

const CODECS: Record<string, Codec> = {
  "numslim fast": numslim("fast"),
  "numslim default": numslim("default"),
  "numslim max": numslim("max"),
  "gzip 6": native("gzipSync", "gunzipSync"),
  "zstd 3": native("zstdCompressSync", "zstdDecompressSync"),
  "Blosc lz4": blosc("lz4"),
  "Blosc zstd": blosc("zstd"),
};

function readSamples(folder: string): Sample[] {
  const names = [...Deno.readDirSync(folder)].map(({ name }) => name)
    .filter((name) => name.endsWith(".npy")).sort();
  if (names.length === 0) throw new Error(`Found no .npy file in "${folder}"`);
  return names.map((name) => ({
    name,
    ...decodeNpy(Deno.readFileSync(join(folder, name))),
  }));
}

const samples = Deno.args.length > 0
  ? Deno.args.flatMap(readSamples)
  : GENERATED.map((name) => ({
    name,
    ...generateArray(name, GENERATED_VALUES),
  }));

for (const sample of samples) {
  const raw = bytesOf(sample.data);
  for (const [codecName, codec] of Object.entries(CODECS)) {
    const packed = await codec.encode(sample);
    if (Buffer.compare(bytesOf(await codec.decode(packed)), raw) !== 0) {
      throw new Error(`${codecName} does not restore ${sample.name}`);
    }
    const name = `${codecName}, ratio ${
      (raw.length / packed.length).toFixed(2)
    }`;
    const options = (action: string) => ({
      group: `${action} ${sample.name}, ${(raw.length / 1e6).toFixed(1)} MB`,
      baseline: codecName === "numslim default",
      n: 3,
      warmup: 1,
    });
    Deno.bench(name, options("compress"), async () => {
      await codec.encode(sample);
    });
    Deno.bench(name, options("decompress"), async () => {
      await codec.decode(packed);
    });
  }
}
