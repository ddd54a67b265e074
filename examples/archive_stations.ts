// Keeps an hour from each station of a seismic network in one file, and reads
// ten seconds of one of them back.
import { ArchiveWriter, openArchive } from "@numslim/numslim/collections";

const RATE = 40;
const path = await Deno.makeTempFile({ suffix: ".nsl" });
const writer = new ArchiveWriter((await Deno.create(path)).writable);
for (const station of ["ANMO", "COLA", "KONO", "MAJO"]) {
  const counts = new Int32Array(3600 * RATE).map((_, i) =>
    900 * Math.sin(i / 38) + 30 * Math.random()
  );
  await writer.add(`IU.${station}.00.BHZ`, counts, {
    attributes: { units: "counts", sampleRate: RATE },
  });
}
await writer.close();

const archive = await openArchive(await Deno.readFile(path));
console.log([...archive.names()].join(", "));
console.log(`${archive.rawBytes} bytes stored in ${archive.compressedBytes}`);

const entry = await archive.entry("IU.KONO.00.BHZ");
const trace = await entry.open();
const window = await trace.read(600 * RATE, 610 * RATE);
console.log(`${window.length} samples of ${entry.name}`, entry.attributes);
await Deno.remove(path);
