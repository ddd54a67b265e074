// Compresses a recording of unknown length on all cores while it is being made,
// then reads it back block by block to find its largest sample.
import { DecompressStream } from "@numslim/numslim";
import { ParallelCompressStream } from "@numslim/numslim/parallel";

const CHANNELS = 8;
const RATE = 20_000;

/** An amplifier that delivers one second at a time. */
function* amplifier(seconds: number): Generator<Int16Array> {
  for (let second = 0; second < seconds; second++) {
    yield new Int16Array(RATE * CHANNELS).map((_, i) => {
      const time = second + Math.floor(i / CHANNELS) / RATE;
      return 90 * time * Math.sin(377 * time + i % CHANNELS) +
        8 * Math.random();
    });
  }
}

const path = await Deno.makeTempFile({ suffix: ".nsl" });
const compressor = new ParallelCompressStream({
  dtype: "int16",
  shape: [Infinity, CHANNELS],
  onProgress(step) {
    if (step.type === "start") return;
    console.log(
      `${step.type}: ${step.rawBytes} to ${step.compressedBytes} bytes`,
    );
  },
});
await ReadableStream.from(amplifier(12))
  .pipeThrough(compressor)
  .pipeTo((await Deno.create(path)).writable);

let peak = 0;
const { readable } = await Deno.open(path);
for await (const chunk of readable.pipeThrough(new DecompressStream())) {
  for (const sample of new Int16Array(chunk.buffer)) {
    peak = Math.max(peak, sample);
  }
}
console.log(`The largest sample is ${peak}`);
await Deno.remove(path);
