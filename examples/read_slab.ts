// Reads one image from a compressed stack on disk, through a source of one's
// own, and shows how little of the file that takes.
import { compress, openFrame } from "@numslim/numslim";

const shape = [100, 200, 200];
const stack = new Uint16Array(100 * 200 * 200).map((_, i) =>
  2000 + 900 * Math.sin(i % 200 / 30 + i / 4e5) + 20 * Math.random()
);
const path = await Deno.makeTempFile({ suffix: ".nsl" });
await Deno.writeFile(path, compress(stack, { shape }));

const file = await Deno.open(path);
const { size } = await file.stat();
let bytesRead = 0;

const frame = await openFrame({
  size,
  // Reads may overlap in time, so the seek and the read must not be parted.
  read(byteOffset, byteLength) {
    const bytes = new Uint8Array(byteLength);
    file.seekSync(byteOffset, Deno.SeekMode.Start);
    let filled = 0;
    for (let count; (count = file.readSync(bytes.subarray(filled)));) {
      filled += count;
    }
    bytesRead += filled;
    return bytes.subarray(0, filled);
  },
});
const image = await frame.readSlab(42, 43);

console.log(`${image.dtype} [${image.shape}] from a stack of [${frame.shape}]`);
console.log(`Read ${bytesRead} of ${size} bytes`);
file.close();
await Deno.remove(path);
