// Bit packing in groups of 16 values, each group at a width of its own.
import { bitsAt, groupWidth, setWord, word } from "./_common";

// Up to this width a value lies within four bytes, whatever its first bit.
const VECTOR_WIDTH = 25;

// For each width and each half of a run of eight values: the bytes to gather
// into each lane, then the factor that moves the value to the lane's top.
const RECIPES = memory.data(64 * (VECTOR_WIDTH + 1), 16);
for (let width = 1; width <= VECTOR_WIDTH; width++) {
  for (let i = 0; i < 8; i++) {
    const lane = RECIPES + width * 64 + (i >> 2) * 32 + (i & 3) * 4;
    const bit = i * width - (i >> 2) * ((width >> 1) << 3);
    store<i32>(lane, 0x03020100 + (bit >> 3) * 0x01010101);
    store<i32>(lane, 1 << (32 - width - (bit & 7)), 16);
  }
}

export function measureWidths(
  src: usize,
  groups: i32,
  bias: i32,
  widths: usize,
): void {
  const center = i32x4.splat(bias);
  for (let group = 0; group < groups; group++, src += 64) {
    setWord(widths, group, inline.always(groupWidth(src, center)));
  }
}

// Returns the bytes written.
export function pack(
  src: usize,
  groups: i32,
  bias: i32,
  widths: usize,
  dst: usize,
): i32 {
  const start = dst;
  for (let group = 0; group < groups; group++, src += 64) {
    const width = <u64> word(widths, group);
    const mask = (<u64> 1 << width) - 1;
    // Two values at a time where they fit beside 7 waiting bits.
    const paired = width <= 28;
    const fieldWidth = paired ? width * 2 : width;
    const stride: usize = paired ? 8 : 4;
    const secondMask = paired ? mask : 0;
    let waiting: u64 = 0, used: u64 = 0;
    for (let at = src; at < src + 64; at += stride) {
      const first = <u64> <u32> (load<i32>(at) - bias) & mask;
      const second = <u64> <u32> (load<i32>(at, 4) - bias) & secondMask;
      waiting |= (first | (second << width)) << used;
      store<u64>(dst, waiting);
      used += fieldWidth;
      dst += <usize> (used >> 3);
      waiting >>= used & 56;
      used &= 7;
    }
  }
  return <i32> (dst - start);
}

function unpackFour(src: usize, recipe: usize, spare: i32, bias: v128): v128 {
  const bytes = i8x16.swizzle(v128.load(src), v128.load(recipe));
  return i32x4.add(
    i32x4.shr_s(i32x4.mul(bytes, v128.load(recipe, 16)), spare),
    bias,
  );
}

// Returns whether the widths are valid and account for exactly `length` bytes.
export function unpack(
  src: usize,
  length: i32,
  groups: i32,
  bias: i32,
  widths: usize,
  dst: usize,
): bool {
  const end = src + length;
  const center = i32x4.splat(bias);
  for (let group = 0; group < groups; group++, dst += 64) {
    const width = <u32> word(widths, group);
    if (width > 32 || src > end) return false;
    const spare = 32 - width;
    if (width <= <u32> VECTOR_WIDTH) {
      const recipe = RECIPES + width * 64;
      const half = src + (width >> 1);
      v128.store(dst, inline.always(unpackFour(src, recipe, spare, center)));
      v128.store(
        dst,
        inline.always(unpackFour(half, recipe + 32, spare, center)),
        16,
      );
      v128.store(
        dst,
        inline.always(unpackFour(src + width, recipe, spare, center)),
        32,
      );
      v128.store(
        dst,
        inline.always(unpackFour(half + width, recipe + 32, spare, center)),
        48,
      );
    } else if (width == 32) {
      for (let at: usize = 0; at < 64; at += 16) {
        v128.store(dst + at, i32x4.add(v128.load(src + at), center));
      }
    } else {
      for (let i: u32 = 0; i < 16; i++) {
        const field = <i32> inline.always(bitsAt(src, i * width, 32));
        setWord(dst, i, ((field << spare) >> spare) + bias);
      }
    }
    src += width * 2;
  }
  return src == end;
}
