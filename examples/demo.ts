// Compresses a simulated detector recording, or the .npy file given, at each
// level, checks that every bit comes back, and compares with gzip.
import { compress, decompress, type NumericArray } from "@numslim/numslim";
import { decodeNpy, isNpy } from "@numslim/numslim/npy";

interface Recording {
  name: string;
  data: NumericArray;
  shape: number[];
}

/** Four channels of a calorimeter: shared hum, noise, and decaying pulses. */
function simulate(): Recording {
  const rows = 250_000, channels = 4;
  let seed = 1;
  const random = () => (seed = seed * 48271 % 0x7fffffff) / 0x7fffffff;
  const data = new Int16Array(rows * channels);
  const pulses = new Float64Array(channels);
  for (let row = 0; row < rows; row++) {
    const hum = 300 * Math.sin(row / 30);
    for (let channel = 0; channel < channels; channel++) {
      pulses[channel] *= 0.995;
      if (random() < 4e-4) pulses[channel] += 2000 + 6000 * random();
      const noise = 8 * (random() + random() + random());
      data[row * channels + channel] = hum + pulses[channel] + noise;
    }
  }
  return { name: "Simulated detector", data, shape: [rows, channels] };
}

async function load(name: string): Promise<Recording> {
  const bytes = await Deno.readFile(name);
  if (isNpy(bytes)) return { name, ...decodeNpy(bytes) };
  console.log("This is no .npy file, so it is taken as plain bytes.");
  return { name, data: bytes, shape: [bytes.length] };
}

function bytesOf(data: NumericArray): Uint8Array<ArrayBuffer> {
  const buffer = data.buffer as ArrayBuffer;
  return new Uint8Array(buffer, data.byteOffset, data.byteLength);
}

async function timed<T>(work: () => T | Promise<T>): Promise<[T, string]> {
  const start = performance.now();
  return [await work(), `${(performance.now() - start).toFixed(0)} ms`];
}

function printRow(method: string, ...cells: string[]): void {
  console.log(method.padEnd(16) + cells.map((c) => c.padStart(12)).join(""));
}

async function measure(
  method: string,
  raw: Uint8Array,
  pack: () => Uint8Array | Promise<Uint8Array>,
  unpack: (packed: Uint8Array) => Uint8Array | Promise<Uint8Array>,
): Promise<void> {
  const [packed, packTime] = await timed(pack);
  const [back, unpackTime] = await timed(() => unpack(packed));
  if (back.length !== raw.length || back.some((byte, i) => byte !== raw[i])) {
    throw new Error(`${method} did not restore the data`);
  }
  const size = packed.length.toLocaleString("en");
  const ratio = (raw.length / packed.length).toFixed(2);
  printRow(method, size, ratio, packTime, unpackTime);
}

function through(bytes: Uint8Array, stream: GenericTransformStream) {
  const source = new Blob([bytes as BufferSource]).stream();
  return new Response(source.pipeThrough(stream)).bytes();
}

async function show({ name, data, shape }: Recording): Promise<void> {
  const raw = bytesOf(data);
  console.log(`${name}: ${data.constructor.name} of shape [${shape}]\n`);
  printRow("", "bytes", "ratio", "compress", "restore");
  printRow("raw", raw.length.toLocaleString("en"));
  await measure(
    "gzip",
    raw,
    () => through(raw, new CompressionStream("gzip")),
    (packed) => through(packed, new DecompressionStream("gzip")),
  );
  for (const level of ["fast", "default", "max"] as const) {
    await measure(
      `numslim ${level}`,
      raw,
      () => compress(data, { shape, level }),
      (packed) => bytesOf(decompress(packed, { maxBytes: raw.length }).data),
    );
  }
  console.log("\nVerified: every byte came back.");
}

try {
  await show(Deno.args.length > 0 ? await load(Deno.args[0]) : simulate());
} catch (error) {
  console.error((error as Error).message);
  Deno.exitCode = 1;
}
