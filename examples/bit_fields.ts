// Stores the gaps between events in a file, Rice-coded after a small header,
// then reads them back and traces the header.
import { BitReader, BitTracer, BitWriter } from "@numslim/numslim/bits";
import {
  bestParameter,
  readGamma,
  readSamples,
  writeGamma,
  writeSamples,
} from "@numslim/numslim/codes";

const gaps = new Uint32Array(10_000).map(() =>
  -200 * Math.log(1 - Math.random())
);
const path = Deno.makeTempFileSync();

{
  using file = Deno.openSync(path, { write: true });
  using writer = new BitWriter(file);
  const order = bestParameter(gaps, "rice");
  writeGamma(writer, gaps.length);
  writer.writeBits(order, 6);
  writeSamples(writer, gaps, "rice", order);
  console.log(`${gaps.byteLength} bytes became ${writer.byteLength}`);
}

{
  using file = Deno.openSync(path);
  using reader = new BitReader(file);
  const tracer = new BitTracer(reader, ({ bitPosition, code, value }) => {
    console.log(`bit ${bitPosition}: ${code} gave ${value}`);
  });
  const count = tracer.trace(readGamma);
  const order = tracer.stream.readBits(6);
  const read = readSamples(reader, new Uint32Array(count), "rice", order);
  console.log(`Read back exactly: ${read.every((gap, i) => gap === gaps[i])}`);
}

Deno.removeSync(path);
