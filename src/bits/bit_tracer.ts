import type { BitReader } from "./bit_reader.ts";
import type { BitWriter } from "./bit_writer.ts";

/** One field, as reported by a {@linkcode BitTracer}. */
export interface TracedField {
  /** Where the field starts. */
  bitPosition: number;
  /** How many bits it takes. */
  bitLength: number;
  /** The name of the method or function that coded it, such as `"readBits"`. */
  code: string;
  /** What was read or written. */
  value: unknown;
  /** The other arguments, such as a width or an order. */
  parameters: unknown[];
}

/** The methods that pass over bits. */
const FIELD_METHOD = /^(read|write|view|windup|skip)/;

/**
 * Reports each field that goes through a reader or writer, for debugging a
 * format. Streams that are not traced pay nothing for it.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { BitReader, BitTracer } from "@numslim/numslim/bits";
 * import { readGamma } from "@numslim/numslim/codes";
 *
 * const lines: string[] = [];
 * const tracer = new BitTracer(
 *   new BitReader(Uint8Array.of(0b101_00110), { bitOrder: "msb" }),
 *   (field) => lines.push(`${field.bitPosition} ${field.code} ${field.value}`),
 * );
 * tracer.stream.readBits(3);
 * tracer.trace(readGamma);
 * assertEquals(lines, ["0 readBits 5", "3 readGamma 5"]);
 * ```
 */
export class BitTracer<Stream extends BitReader | BitWriter> {
  /**
   * Stands in for the wrapped stream, so existing code can be traced unchanged.
   * Every method call that passes over bits is reported once it has succeeded.
   */
  readonly stream: Stream;
  readonly #inner: Stream;
  readonly #report: (field: TracedField) => void;

  /** Wraps `stream`, and calls `report` after each field. */
  constructor(stream: Stream, report: (field: TracedField) => void) {
    this.#inner = stream;
    this.#report = report;
    this.stream = new Proxy(stream, {
      get: (target, key) => {
        const member = Reflect.get(target, key);
        if (typeof member !== "function") return member;
        if (typeof key !== "string" || !FIELD_METHOD.test(key)) {
          return member.bind(target);
        }
        return (...args: unknown[]) =>
          this.#record(key, args, () => member.apply(target, args));
      },
    });
  }

  /**
   * Calls `code(stream, ...args)` and reports it as one field under the
   * function's name, in place of the fields that it is made of.
   */
  trace<Args extends unknown[], Result>(
    code: (stream: Stream, ...args: Args) => Result,
    ...args: Args
  ): Result {
    return this.#record(code.name, args, () => code(this.#inner, ...args));
  }

  #record<Result>(code: string, args: unknown[], run: () => Result): Result {
    const { bitPosition } = this.#inner;
    const result = run();
    const isWrite = "writeBits" in this.#inner;
    this.#report({
      bitPosition,
      bitLength: this.#inner.bitPosition - bitPosition,
      code,
      value: isWrite ? args[0] : result,
      parameters: isWrite ? args.slice(1) : args,
    });
    return result;
  }
}
