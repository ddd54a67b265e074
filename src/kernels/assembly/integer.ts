// The integer lift: values of any type as 32-bit words, less an offset and
// divided by a common step. Floats take part as their ordered bits.
import { FLOAT, invert, order64, setWord, UNSIGNED, word } from "./_common";

// Maps float bits to ordered integers and back; `magnitude` is 0 for integers.
function order32(four: v128, magnitude: v128): v128 {
  return v128.xor(four, v128.and(i32x4.shr_s(four, 31), magnitude));
}

// Extends values of 1, 2 or 4 bytes to words.
export function widen(
  src: usize,
  count: i32,
  width: i32,
  kind: i32,
  dst: usize,
): void {
  const end = dst + (count << 2);
  const magnitude = i32x4.splat(
    kind != FLOAT ? 0 : width == 2 ? 0x7fff : 0x7fffffff,
  );
  const keep = i32x4.splat(
    kind != UNSIGNED || width == 4 ? -1 : (1 << (width * 8)) - 1,
  );
  for (; dst < end; dst += 16, src += width << 2) {
    const four = width == 4
      ? v128.load(src)
      : width == 2
      ? v128.load16x4_s(src)
      : i32x4.extend_low_i16x8_s(v128.load8x8_s(src));
    v128.store(dst, v128.and(keep, inline.always(order32(four, magnitude))));
  }
}

// Adds multiples of 2^bits to words so that each is nearest to the one before.
export function unwrap(src: usize, count: i32, bits: i32, dst: usize): void {
  for (let i = 0, last = load<i32>(src); i < count; i++) {
    last += ((word(src, i) - last) << (32 - bits)) >> (32 - bits);
    setWord(dst, i, last);
  }
}

// The greatest common divisor of the distances from the first value, or 1 if
// there is none. Values are words, or with `wide` 64-bit integers.
export function commonStep(
  src: usize,
  count: i32,
  wide: bool,
  isFloat: bool,
): u64 {
  let step: u64 = 0,
    inverse: u64 = 1,
    zeros: u64 = 0,
    limit: u64 = 0,
    first: i64 = 0;
  for (let i = 0; i < count && step != 1; i++) {
    let value = wide ? load<i64>(src + (i << 3)) : <i64> word(src, i);
    if (isFloat) value = order64(value);
    if (i == 0) first = value;
    let distance = <u64> abs(
      wide ? value - first : <i64> <i32> (value - first),
    );
    // A product with the inverse is small exactly for multiples of the step.
    if (rotr(distance * inverse, zeros) <= limit) continue;
    while (distance) {
      const rest = step % distance;
      step = distance;
      distance = rest;
    }
    inverse = invert(step);
    zeros = ctz(step);
    limit = u64.MAX_VALUE / step;
  }
  return step ? step : 1;
}

// Replaces each word by its distance from the first, in steps.
export function divideWords(values: usize, count: i32, step: u32): void {
  const offset = v128.load32_splat(values),
    inverse = i32x4.splat(<i32> invert(step));
  for (const end = values + (count << 2); values < end; values += 16) {
    v128.store(
      values,
      i32x4.mul(
        i32x4.shr_s(i32x4.sub(v128.load(values), offset), ctz(step)),
        inverse,
      ),
    );
  }
}

function scaleFour(src: usize, step: v128, offset: v128): v128 {
  return i32x4.add(i32x4.mul(v128.load(src), step), offset);
}

// The low halves of eight words.
function halveEight(src: usize, step: v128, offset: v128): v128 {
  const keep = i32x4.splat(0xffff);
  const low = v128.and(keep, inline.always(scaleFour(src, step, offset)));
  return i16x8.narrow_i32x4_u(
    low,
    v128.and(keep, inline.always(scaleFour(src + 16, step, offset))),
  );
}

// Stores offset + step * word as values of 1, 2 or 4 bytes. `dst` may be `src`.
export function narrow(
  src: usize,
  count: i32,
  width: i32,
  isFloat: bool,
  offset: i32,
  step: i32,
  dst: usize,
): void {
  const end = src + (count << 2);
  const steps = i32x4.splat(step), offsets = i32x4.splat(offset);
  if (width == 4) {
    const magnitude = i32x4.splat(isFloat ? 0x7fffffff : 0);
    for (; src < end; src += 16, dst += 16) {
      v128.store(
        dst,
        inline.always(
          order32(inline.always(scaleFour(src, steps, offsets)), magnitude),
        ),
      );
    }
  } else if (width == 2) {
    const magnitude = i16x8.splat(isFloat ? 0x7fff : 0);
    for (; src < end; src += 32, dst += 16) {
      const eight = inline.always(halveEight(src, steps, offsets));
      v128.store(
        dst,
        v128.xor(eight, v128.and(i16x8.shr_s(eight, 15), magnitude)),
      );
    }
  } else {
    const keep = i16x8.splat(0xff);
    for (; src < end; src += 64, dst += 16) {
      const low = v128.and(
        keep,
        inline.always(halveEight(src, steps, offsets)),
      );
      const high = v128.and(
        keep,
        inline.always(halveEight(src + 32, steps, offsets)),
      );
      v128.store(dst, i8x16.narrow_i16x8_u(low, high));
    }
  }
}
