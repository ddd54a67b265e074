// Reads one file and compresses it in each way, off the page's thread.
import { compress, decompress } from "@numslim/numslim";
import { decodeNpy, isNpy } from "@numslim/numslim/npy";
import { draw, type Picture } from "./picture.ts";

/** What the worker tells the page, in this order. */
export type Report =
  | { type: "array"; summary: string; picture: Picture }
  | { type: "size"; method: string; byteLength: number; rawLength: number }
  | { type: "done" | "failed"; text: string };

function send(report: Report): void {
  (self as unknown as Worker).postMessage(report);
}

function hasWebAssembly(): boolean {
  try {
    new WebAssembly.Module(Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0));
    return true;
  } catch {
    return false;
  }
}

async function examine(file: File): Promise<void> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const { data, dtype, shape } = (isNpy(bytes) ? decodeNpy : decompress)(bytes);
  const summary = `${dtype}, ${shape.join(" × ") || "one value"}`;
  send({ type: "array", summary, picture: draw(data, shape) });

  const sendSize = (method: string, { byteLength }: { byteLength: number }) =>
    send({ type: "size", method, byteLength, rawLength: data.byteLength });
  sendSize("raw", data);
  const gzipped = new Blob([data as BufferSource]).stream()
    .pipeThrough(new CompressionStream("gzip"));
  sendSize("gzip", await new Response(gzipped).arrayBuffer());
  for (const level of ["fast", "default", "max"] as const) {
    sendSize(`numslim ${level}`, compress(data, { shape, level }));
  }
}

self.addEventListener("message", async (event) => {
  try {
    await examine((event as MessageEvent<File>).data);
    const text = hasWebAssembly()
      ? ""
      : "WebAssembly is not allowed here, so all levels use one simpler method.";
    send({ type: "done", text });
  } catch (error) {
    send({ type: "failed", text: (error as Error).message });
  }
});
