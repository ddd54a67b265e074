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

// Two fields of 2 * `width` bits, from four values.
function joinPairs(src: usize, bias: v128, mask: v128, width: i32): v128 {
  const four = v128.and(i32x4.sub(v128.load(src), bias), mask);
  return v128.or(
    v128.and(four, i64x2.splat(0xffffffff)),
    i64x2.shl(i64x2.shr_u(four, 32), width),
  );
}

// Packs eight values of at most 16 bits into `width` bytes.
function packNarrow(
  src: usize,
  bias: v128,
  mask: v128,
  width: i32,
  dst: usize,
): void {
  const a = inline.always(joinPairs(src, bias, mask, width));
  const b = inline.always(joinPairs(src + 16, bias, mask, width));
  const quads = v128.or(
    v128.shuffle<i64>(a, b, 0, 2),
    i64x2.shl(v128.shuffle<i64>(a, b, 1, 3), width * 2),
  );
  const second = <u64> i64x2.extract_lane(quads, 1);
  store<u64>(
    dst,
    <u64> i64x2.extract_lane(quads, 0) | (second << width * 2) << width * 2,
  );
  store<u64>(dst, second >> (64 - width * 4), 8);
}

// Packs four values of 17 to 30 bits after `skip` bits, 0 or 4, of the byte at `dst`.
function packWide(
  src: usize,
  bias: v128,
  mask: v128,
  width: i32,
  skip: i32,
  dst: usize,
): void {
  const pairs = inline.always(joinPairs(src, bias, mask, width));
  const second = <u64> i64x2.extract_lane(pairs, 1), place = width * 2 + skip;
  const before = skip ? <u64> load<u8>(dst) : 0;
  store<u64>(
    dst,
    before | <u64> i64x2.extract_lane(pairs, 0) << skip | second << place,
  );
  store<u64>(dst, second >> (64 - place), 8);
}

// Gives each group its width in `widths`, and returns the bytes written.
export function pack(
  src: usize,
  groups: i32,
  bias: i32,
  widths: usize,
  dst: usize,
): i32 {
  const start = dst, center = i32x4.splat(bias);
  for (let group = 0; group < groups; group++, src += 64) {
    let width = inline.always(groupWidth(src, center));
    const mask = i32x4.splat((1 << width) - 1);
    if (width <= 16) {
      inline.always(packNarrow(src, center, mask, width, dst));
      inline.always(packNarrow(src + 32, center, mask, width, dst + width));
    } else if (width <= 30) {
      for (let half = 0; half < 2; half++) {
        const from = src + half * 32, to = dst + half * width;
        inline.always(packWide(from, center, mask, width, 0, to));
        inline.always(
          packWide(
            from + 16,
            center,
            mask,
            width,
            (width & 1) * 4,
            to + (width >> 1),
          ),
        );
      }
    } else {
      width = 32;
      for (let at: usize = 0; at < 64; at += 16) {
        v128.store(dst + at, i32x4.sub(v128.load(src + at), center));
      }
    }
    setWord(widths, group, width);
    dst += width * 2;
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
