// The part of @std/streams that the command uses, on web streams.
// tests/tools/std_test.ts holds it and the real one to the same results.

export async function toBytes(
  stream: ReadableStream<Uint8Array>,
): Promise<Uint8Array> {
  return new Uint8Array(await new Response(stream).arrayBuffer());
}
