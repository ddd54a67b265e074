// Stores a temperature field as a Zarr array, with Blosc and with numslim, and
// reads one point's history back.
import * as zarr from "zarrita";
import { registerCodec } from "@numslim/numslim/zarr";

registerCodec(zarr.registry);

const shape = [24, 90, 180];
const data = new Float32Array(24 * 90 * 180).map((_, i) => {
  const [hour, lat, lon] = [i / 16_200 | 0, (i / 180 | 0) % 90, i % 180];
  const kelvin = 250 + 50 * Math.sin(lat / 29) +
    5 * Math.sin(lon / 29 + hour / 4);
  return Math.round(100 * kelvin + 5 * Math.random()) / 100;
});

const PIPELINES = {
  blosc: [
    { name: "bytes", configuration: { endian: "little" } },
    {
      name: "blosc",
      configuration: {
        cname: "zstd",
        clevel: 5,
        shuffle: 1,
        typesize: 4,
      },
    },
  ],
  numslim: [{ name: "numslim", configuration: {} }],
};

for (const [name, codecs] of Object.entries(PIPELINES)) {
  const store = new Map<string, Uint8Array>();
  const array = await zarr.create(zarr.root(store), {
    dtype: "float32",
    shape,
    chunkShape: [12, 90, 180],
    fillValue: NaN,
    codecs,
  });
  await zarr.set(array, null, { data, shape, stride: [16_200, 180, 1] });
  const size = [...store.values()].reduce((sum, { length }) => sum + length, 0);
  const history = await zarr.get(array, [null, 45, 0]);
  console.log(
    `${name}: ${size} bytes; ${history.data[12].toFixed(2)} K at noon`,
  );
}
