// Small pieces that several kernels share.

export const UNSIGNED = 0;
export const FLOAT = 2;

export function word(array: usize, index: i32): i32 {
  return load<i32>(array + (<usize> index << 2));
}

export function setWord(array: usize, index: i32, value: i32): void {
  store<i32>(array + (<usize> index << 2), value);
}

// Maps float bits to integers of the same order, and back.
export function order64(bits: i64): i64 {
  return bits ^ ((bits >> 63) >>> 1);
}

// Any value as a signed integer that sorts as the value does.
export function orderedKey(at: usize, width: i32, kind: i32): i64 {
  const spare = <i64> (64 - width * 8);
  const top = load<i64>(at) << spare;
  if (kind == FLOAT) return order64(top) >> spare;
  return kind == UNSIGNED ? top >>> spare : top >> spare;
}

// The signed token of each lane: its size class and `lead` leading bits.
export function tokensOf(values: v128, lead: i32): v128 {
  const sign = i32x4.shr_s(values, 31);
  const size = v128.xor(values, sign);
  // Clearing the tenth bit from the top keeps the conversion from rounding up.
  const float = f32x4.convert_i32x4_s(v128.andnot(size, i32x4.shr_u(size, 9)));
  const large = i32x4.sub(
    i32x4.shr_u(float, 23 - lead),
    i32x4.splat((126 + lead) << lead),
  );
  const isSmall = i32x4.lt_s(size, i32x4.splat(1 << lead));
  return v128.xor(v128.bitselect(size, large, isSmall), sign);
}

// The narrowest two's complement width that holds the 16 values at `src`, less
// `bias`; 0 if they all equal it.
export function groupWidth(src: usize, bias: v128): i32 {
  let any = i32x4.splat(0);
  for (let at = src; at < src + 64; at += 16) {
    const value = i32x4.sub(v128.load(at), bias);
    any = v128.or(any, v128.xor(value, i32x4.shl(value, 1)));
  }
  const pair = i64x2.extract_lane(any, 0) | i64x2.extract_lane(any, 1);
  return 32 - clz<i32>(<i32> (pair | (pair >>> 32)));
}

// The `width` bits, at most 57, that start `position` bits after `src`.
export function bitsAt(src: usize, position: u32, width: u32): u64 {
  return (load<u64>(src + (position >> 3)) >> (position & 7)) &
    ((<u64> 1 << width) - 1);
}
