// The narrow lift: doubles that floats can hold.

// Doubles for the first two floats; every NaN becomes the usual quiet one.
function promotePair(floats: v128): v128 {
  const pair = f64x2.promote_low_f32x4(floats);
  return v128.bitselect(
    pair,
    i64x2.splat(0x7ff8000000000000),
    f64x2.eq(pair, pair),
  );
}

export function promoteFloats(src: usize, count: i32, dst: usize): void {
  for (const end = src + (count << 2); src < end; src += 8, dst += 16) {
    v128.store(dst, inline.always(promotePair(v128.load64_zero(src))));
  }
}

// Returns whether `promoteFloats` gives every double back.
export function demoteFloats(src: usize, count: i32, dst: usize): bool {
  store<u64>(src + (count << 3), 0);
  for (const end = dst + (count << 2); dst < end; src += 16, dst += 8) {
    const pair = v128.load(src), floats = f32x4.demote_f64x2_zero(pair);
    if (v128.any_true(v128.xor(inline.always(promotePair(floats)), pair))) {
      return false;
    }
    store<i64>(
      dst,
      i64x2.extract_lane(
        v128.bitselect(
          floats,
          i32x4.splat(0x7fc00000),
          f32x4.eq(floats, floats),
        ),
        0,
      ),
    );
  }
  return true;
}
