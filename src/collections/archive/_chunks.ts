/** Bytes that come in order: all at once, or in chunks cut anywhere. */
export type ByteChunks =
  | Uint8Array
  | ReadableStream<Uint8Array>
  | Iterable<Uint8Array>
  | AsyncIterable<Uint8Array>;

/** Gives the chunks. Leaving early cancels a stream. */
export async function* chunksOf(
  input: ByteChunks,
): AsyncGenerator<Uint8Array, void> {
  if (ArrayBuffer.isView(input)) return yield input;
  if (!("getReader" in input)) return yield* input;
  // Streams are not iterable in every browser.
  const reader = input.getReader();
  try {
    for (let next; !(next = await reader.read()).done;) yield next.value;
  } finally {
    await reader.cancel().catch(() => {});
  }
}
