// The part of @std/assert that the tests use, on node:assert.
import { AssertionError, deepStrictEqual } from "node:assert";

// deno-lint-ignore no-explicit-any
type ErrorClass<E extends Error> = abstract new (...args: any[]) => E;

export function assert(
  condition: unknown,
  message = "Expected a true value",
): asserts condition {
  if (!condition) throw new AssertionError({ message });
}

export function assertEquals<T>(
  actual: T,
  expected: T,
  message?: string,
): void {
  if (message === undefined) deepStrictEqual(actual, expected);
  else deepStrictEqual(actual, expected, message);
}

export function assertStringIncludes(
  actual: string,
  expected: string,
  message?: string,
): void {
  assert(
    actual.includes(expected),
    message ?? `Expected "${actual}" to include "${expected}"`,
  );
}

export function assertMatch(
  actual: string,
  expected: RegExp,
  message?: string,
): void {
  assert(
    expected.test(actual),
    message ?? `Expected "${actual}" to match ${expected}`,
  );
}

function checkError<E extends Error>(
  error: unknown,
  type: ErrorClass<E>,
  text: string,
): E {
  assert(error instanceof type, `Expected a ${type.name}: received ${error}`);
  assertStringIncludes(error.message, text);
  return error;
}

export function assertThrows<E extends Error>(
  work: () => unknown,
  type: ErrorClass<E>,
  text = "",
  message = "Expected an error",
): E {
  try {
    work();
  } catch (error) {
    return checkError(error, type, text);
  }
  throw new AssertionError({ message });
}

export async function assertRejects<E extends Error>(
  work: () => PromiseLike<unknown>,
  type: ErrorClass<E>,
  text = "",
  message = "Expected a rejection",
): Promise<E> {
  const promise = work();
  try {
    await promise;
  } catch (error) {
    return checkError(error, type, text);
  }
  throw new AssertionError({ message });
}
