// Compresses a cryostat's log with PPM, beside gzip, and restores it.
import {
  ModelCompressionStream,
  ModelDecompressionStream,
} from "@numslim/numslim/entropy";

const lines = Array.from({ length: 3000 }, (_, minute) => {
  const time = new Date(Date.UTC(2024, 0, 1, 0, minute)).toISOString();
  const kelvin = (4.2 + Math.random() / 20).toFixed(3);
  return `${time} stage=${kelvin} K valve=${
    minute % 90 < 9 ? "open" : "shut"
  }\n`;
});
const log = new Blob(lines);

function through(input: Blob, stream: GenericTransformStream): Promise<Blob> {
  return new Response(input.stream().pipeThrough(stream)).blob();
}

const gzip = await through(log, new CompressionStream("gzip"));
const ppm = await through(log, new ModelCompressionStream());
console.log(`${log.size} bytes: gzip ${gzip.size}, PPM ${ppm.size}`);

const restored = await through(ppm, new ModelDecompressionStream());
console.log(`Restored exactly: ${await restored.text() === await log.text()}`);
