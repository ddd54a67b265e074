import { checkInteger } from "../bits/_bit_math.ts";
import { BitReader } from "../bits/bit_reader.ts";
import { DecodeError } from "../bits/decode_error.ts";
import {
  builtInModel,
  decodeHeader,
  encodeHeader,
  HEADER_BYTES,
  MODEL_STREAM,
  type ModelHeader,
  SEGMENT_BYTES,
  SEGMENT_HEAD_BYTES,
  SegmentCoder,
} from "./_model_stream_format.ts";
import { checkSignature, damaged, endsEarly } from "./_signature.ts";
import { type PpmOptions, resolvePpmOptions } from "./ppm_model.ts";
import type { SymbolModel } from "./symbol_model.ts";

/** Options of a {@linkcode ModelCompressionStream}. */
export interface ModelCompressionOptions extends PpmOptions {
  /**
   * A built-in model, or a function that makes a fresh one of your own for the
   * symbols 0 to 255. Defaults to `"ppm"`, to which the other options apply.
   */
  model?: "ppm" | "order0" | (() => SymbolModel);
}

/** Options of a {@linkcode ModelDecompressionStream}. */
export interface ModelDecompressionOptions {
  /** Makes the model, if the stream was written with one of your own. */
  model?: () => SymbolModel;
  /** The most bytes to give out. By default there is no limit. */
  maxBytes?: number;
}

function viewOf(chunk: ArrayBuffer | ArrayBufferView): Uint8Array {
  if (ArrayBuffer.isView(chunk)) {
    return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
  }
  if (chunk instanceof ArrayBuffer) return new Uint8Array(chunk);
  throw new TypeError(
    `Cannot code chunk as it must be an ArrayBuffer or a view of one: received ${typeof chunk}`,
  );
}

/** Gathers chunks into a buffer, and reports each time that it is full. */
class Gatherer {
  buffer: Uint8Array;
  filled = 0;

  constructor(byteLength: number) {
    this.buffer = new Uint8Array(byteLength);
  }

  /** `onFull` returns the buffer to fill next, which must not be empty. */
  add(chunk: Uint8Array, onFull: (buffer: Uint8Array) => Uint8Array): void {
    for (let at = 0; at < chunk.length;) {
      const part = chunk.subarray(at, at + this.buffer.length - this.filled);
      this.buffer.set(part, this.filled);
      at += part.length;
      this.filled += part.length;
      if (this.filled < this.buffer.length) return;
      this.buffer = onFull(this.buffer);
      this.filled = 0;
    }
  }

  get gathered(): Uint8Array {
    return this.buffer.subarray(0, this.filled);
  }
}

function headerFor(options: ModelCompressionOptions): ModelHeader {
  const { model = "ppm" } = options;
  if (model === "ppm") return { name: model, ...resolvePpmOptions(options) };
  if (model !== "order0" && typeof model !== "function") {
    throw new TypeError(
      `Cannot compress as model must be "ppm", "order0" or a function that makes a model: received "${model}"`,
    );
  }
  const name = model === "order0" ? model : "custom";
  return { name, order: 0, windowSize: 0 };
}

/**
 * Compresses bytes under an adaptive model, in bounded memory. Use it like
 * `CompressionStream`, for headers, logs and other text. The output does not
 * depend on how the input is cut into chunks.
 *
 * @example Compress an instrument's log
 * ```ts
 * import { assert, assertEquals } from "@std/assert";
 * import {
 *   ModelCompressionStream,
 *   ModelDecompressionStream,
 * } from "@numslim/numslim/entropy";
 *
 * const log = "cryostat 4.21 K, valve open\n".repeat(100);
 * const packed = await new Response(
 *   new Blob([log]).stream().pipeThrough(new ModelCompressionStream()),
 * ).blob();
 * assert(packed.size < log.length / 10);
 *
 * const restored = packed.stream().pipeThrough(new ModelDecompressionStream());
 * assertEquals(await new Response(restored).text(), log);
 * ```
 */
export class ModelCompressionStream extends TransformStream<
  ArrayBuffer | ArrayBufferView,
  Uint8Array<ArrayBuffer>
> {
  /** Makes a stream that has seen nothing. */
  constructor(options: ModelCompressionOptions = {}) {
    const header = headerFor(options);
    const coder = new SegmentCoder(
      typeof options.model === "function"
        ? options.model()
        : builtInModel(header),
    );
    const input = new Gatherer(SEGMENT_BYTES);
    super({
      start: (output) => output.enqueue(encodeHeader(header)),
      transform: (chunk, output) =>
        input.add(viewOf(chunk), (plain) => {
          output.enqueue(coder.encode(plain));
          return plain;
        }),
      flush(output) {
        if (input.filled > 0) output.enqueue(coder.encode(input.gathered));
        output.enqueue(coder.encode(new Uint8Array(0)));
      },
    });
  }
}

/** Yields each buffer that it needs filled, and returns after the end mark. */
function* parse(
  header: Uint8Array,
  makeModel: (() => SymbolModel) | undefined,
  maxBytes: number,
  emit: (plain: Uint8Array<ArrayBuffer>) => void,
): Generator<Uint8Array, void> {
  const coder = new SegmentCoder(decodeHeader(header, makeModel));
  const head = new Uint8Array(SEGMENT_HEAD_BYTES);
  for (let byteOffset = HEADER_BYTES, total = 0;;) {
    yield head;
    const reader = new BitReader(head);
    const plainLength = reader.readBits(24);
    if (plainLength > SEGMENT_BYTES) {
      throw damaged(MODEL_STREAM, "a segment is too long", byteOffset);
    }
    if ((total += plainLength) > maxBytes) {
      throw new DecodeError(
        "limit",
        `Cannot read byte stream as it holds more than maxBytes, ${maxBytes}`,
        { byteOffset },
      );
    }
    const rest = new Uint8Array(reader.readBits(24) + 4);
    yield rest;
    const plain = coder.decode(rest, plainLength, byteOffset);
    if (plainLength === 0) return;
    emit(plain);
    byteOffset += head.length + rest.length;
  }
}

/**
 * Restores what a {@linkcode ModelCompressionStream} wrote. Bytes are given out
 * only once their checksum has passed. Damage, a missing end mark and bytes
 * after the end mark each fail the stream with a `DecodeError`.
 *
 * @example Restore at most a megabyte
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import {
 *   ModelCompressionStream,
 *   ModelDecompressionStream,
 * } from "@numslim/numslim/entropy";
 *
 * const restored = new Blob(["GAIN = 2.1"]).stream()
 *   .pipeThrough(new ModelCompressionStream({ model: "order0" }))
 *   .pipeThrough(new ModelDecompressionStream({ maxBytes: 1e6 }));
 * assertEquals(await new Response(restored).text(), "GAIN = 2.1");
 * ```
 */
export class ModelDecompressionStream extends TransformStream<
  ArrayBuffer | ArrayBufferView,
  Uint8Array<ArrayBuffer>
> {
  /** Makes a stream that takes a built-in model's settings from the data. */
  constructor(options: ModelDecompressionOptions = {}) {
    const { model, maxBytes = Infinity } = options;
    if (maxBytes !== Infinity) checkInteger("decompress", "maxBytes", maxBytes);
    const input = new Gatherer(HEADER_BYTES);
    let parser: Generator<Uint8Array, void> | undefined;
    let ended = false;
    let byteLength = 0;
    super({
      transform(chunk, output) {
        const bytes = viewOf(chunk);
        byteLength += bytes.length;
        input.add(bytes, (full) => {
          if (ended) throw damaged(MODEL_STREAM, "bytes follow its end mark");
          parser ??= parse(full, model, maxBytes, (p) => output.enqueue(p));
          const step = parser.next();
          ended = step.done === true;
          return step.value ?? new Uint8Array(1);
        });
      },
      flush() {
        if (!parser) checkSignature(input.gathered, MODEL_STREAM);
        if (!ended) throw endsEarly(MODEL_STREAM, byteLength);
      },
    });
  }
}
