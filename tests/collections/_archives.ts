import type { NumericArray } from "../../mod.ts";
import {
  ArchiveWriter,
  type ByteChunks,
  openArchive,
  readArchive,
} from "../../src/collections/mod.ts";
import { concat } from "../../src/frame/arrays.ts";
import { gaussian, seededRandom } from "../_random.ts";

/** The archive that `fill` writes. */
export async function archiveOf(fill: (writer: ArchiveWriter) => unknown) {
  const chunks: Uint8Array[] = [];
  const writer = new ArchiveWriter(
    new WritableStream({ write: (chunk) => void chunks.push(chunk) }),
  );
  await fill(writer);
  await writer.close();
  return concat(chunks);
}

export const SMALL: Record<string, NumericArray> = {
  time: BigInt64Array.of(10n, 20n, 31n),
  "µ/volts": Float32Array.of(1.5, NaN, -0),
  "": new Uint8Array(0),
};

export function smallArchive() {
  return archiveOf(async (writer) => {
    for (const [name, data] of Object.entries(SMALL)) {
      await writer.add(name, data, { attributes: { n: data.length } });
    }
  });
}

/** Traces of 1,000 values, named in no order. */
export function manyTraces(count: number) {
  const random = seededRandom(5), trace = new Int16Array(1000);
  return archiveOf(async (writer) => {
    for (let i = 0; i < count; i++) {
      for (let at = 0; at < 1000; at++) trace[at] = i + 4 * gaussian(random);
      await writer.add(`trace-${i * 7919 % count}`, trace, { level: "fast" });
    }
  });
}

/** A source that counts what is asked of it. */
export function counting(bytes: Uint8Array) {
  return {
    size: bytes.length,
    bytesRead: 0,
    read(at: number, length: number) {
      this.bytesRead += length;
      return bytes.subarray(at, at + length);
    },
  };
}

export async function readAtRandom(bytes: Uint8Array, maxBytes?: number) {
  const archive = await openArchive(bytes, { maxBytes }), all = [];
  for (const key of archive.names()) {
    const entry = await archive.entry(key), { name, index, attributes } = entry;
    all.push({ name, index, attributes, ...await entry.read() });
  }
  return all;
}

export async function readInSequence(input: ByteChunks, maxBytes?: number) {
  const all = [];
  for await (const entry of readArchive(input, { maxBytes })) {
    const { name, index, attributes } = entry;
    all.push({ name, index, attributes, ...await entry.read() });
  }
  return all;
}

export function* cut(bytes: Uint8Array, size: number) {
  for (let at = 0; at < bytes.length; at += size) {
    yield bytes.slice(at, at + size);
  }
}
