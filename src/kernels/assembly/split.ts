// The split lift: a float's whole multiples of a unit as a word, and the rest of
// its mantissa as raw bits. `unit` is the unit's exponent field, at least 1; the
// lowest `zeros` bits of every mantissa are 0.
import { bitsAt, setWord, word } from "./_common";

// Below the unit, a field of this width tells how far below.
const DROP_BITS = 6;

function splitAll<Bits>(
  src: usize,
  count: i32,
  unit: i32,
  zeros: i32,
  words: usize,
  raw: usize,
  misfits: usize,
  totals: usize,
): void {
  const mantissaBits = sizeof<Bits>() == 4 ? 23 : 52;
  const topField = sizeof<Bits>() == 4 ? 255 : 2047;
  const kept = mantissaBits - zeros, zeroMask = (<u64> 1 << zeros) - 1;
  const mostPower = min(30, topField - 1 - unit);
  let waiting: u64 = 0, used: u32 = 0, dst = raw, misfitCount = 0, last = 1;
  for (let i = 0; i < count; i++) {
    const bits = <i64> load<Bits>(src + i * sizeof<Bits>());
    const mantissa = <u64> bits & ((<u64> 1 << mantissaBits) - 1);
    const field = <i32> (bits >> mantissaBits) & topField;
    const power = field - unit, sign = <i32> (bits >> 63);
    const isZero = field == 0 && mantissa == 0;
    let rest = mantissa >> zeros, restBits = 0;
    if (
      power > mostPower || (mantissa & zeroMask) != 0 ||
      (power <= -(1 << DROP_BITS) && !isZero)
    ) {
      setWord(misfits, misfitCount++, i);
      if (last == last >> 31) last ^= 1;
      restBits = max(0, kept - 31 + clz(last ^ (last >> 31)));
    } else if (power >= 0) {
      last = <i32> (((mantissa << (63 - mantissaBits)) | (<u64> 1 << 63)) >>
        (63 - power)) ^ sign;
      restBits = max(0, kept - power);
    } else {
      last = sign;
      waiting |= <u64> (isZero ? 0 : -power) << used;
      used += DROP_BITS;
      store<u64>(dst, waiting);
      dst += used >> 3;
      waiting >>= used & 56;
      used &= 7;
      restBits = isZero ? 0 : kept;
    }
    setWord(words, i, last);
    waiting |= (rest & ((<u64> 1 << restBits) - 1)) << used;
    used += restBits;
    store<u64>(dst, waiting);
    dst += used >> 3;
    waiting >>= used & 56;
    used &= 7;
  }
  store<i32>(totals, <i32> (dst - raw) + (used ? 1 : 0));
  store<i32>(totals, misfitCount, 4);
}

// `totals` gets the raw bytes written and the number of misfits.
export function splitFloats(
  src: usize,
  count: i32,
  width: i32,
  unit: i32,
  zeros: i32,
  words: usize,
  raw: usize,
  misfits: usize,
  totals: usize,
): void {
  if (width == 4) {
    splitAll<i32>(src, count, unit, zeros, words, raw, misfits, totals);
  } else splitAll<i64>(src, count, unit, zeros, words, raw, misfits, totals);
}

function joinAll<Bits>(
  words: usize,
  count: i32,
  unit: i32,
  zeros: i32,
  raw: usize,
  length: i32,
  dst: usize,
): bool {
  const mantissaBits = sizeof<Bits>() == 4 ? 23 : 52;
  const signBit = <u64> 1 << (sizeof<Bits>() * 8 - 1);
  const kept = mantissaBits - zeros;
  // At most 58 bits a value are read, which the memory behind the block covers.
  let position = <u32> raw << 3;
  for (let i = 0; i < count; i++) {
    const value = word(words, i);
    const size = value ^ (value >> 31);
    let bits: u64 = 0, restBits = 0;
    if (size) {
      const power = 31 - clz(size);
      // The leading one adds itself to the exponent field.
      bits = ((<u64> size << (63 - power)) >> (63 - mantissaBits)) +
        (<u64> (unit - 1 + power) << mantissaBits);
      restBits = max(0, kept - power);
    } else {
      const drop = <i32> bitsAt(0, position, DROP_BITS);
      position += DROP_BITS;
      bits = drop ? <u64> (unit - drop) << mantissaBits : 0;
      restBits = drop ? kept : 0;
    }
    bits |= inline.always(bitsAt(0, position, restBits)) << zeros;
    position += restBits;
    store<Bits>(
      dst + i * sizeof<Bits>(),
      <Bits> ((bits & (signBit - 1)) | (<u64> <i64> value & signBit)),
    );
  }
  return (position + 7) >> 3 == <u32> raw + length;
}

// Undoes `splitFloats`. Returns whether exactly `length` raw bytes were used.
export function joinFloats(
  words: usize,
  count: i32,
  width: i32,
  unit: i32,
  zeros: i32,
  raw: usize,
  length: i32,
  dst: usize,
): bool {
  return width == 4
    ? joinAll<i32>(words, count, unit, zeros, raw, length, dst)
    : joinAll<i64>(words, count, unit, zeros, raw, length, dst);
}
