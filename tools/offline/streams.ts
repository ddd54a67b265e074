// The part of @std/streams that the command uses, on web streams.
// tests/tools/std_test.ts holds it and the real one to the same results.

export async function toBytes(
  stream: ReadableStream<Uint8Array>,
): Promise<Uint8Array> {
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

export function toTransformStream<I, O>(
  transform: (source: ReadableStream<I>) => AsyncIterable<O>,
): TransformStream<I, O> {
  const inlet = new TransformStream<I, I>();
  const results = transform(inlet.readable)[Symbol.asyncIterator]();
  const ignore = () => {};
  const readable = new ReadableStream<O>({
    pull: (outlet) =>
      results.next().then(
        (result) => result.done ? outlet.close() : outlet.enqueue(result.value),
        async (error) => {
          await inlet.readable.cancel(error).catch(ignore);
          throw error;
        },
      ),
    async cancel(reason) {
      await results.throw?.(reason).catch(ignore);
      await inlet.readable.cancel(reason);
    },
  });
  return { readable, writable: inlet.writable };
}
