// Bit packing in groups of 16 values, each group at a width of its own.
import { bitsAt, groupWidth, setWord } from "./_common";
import { packGroup, unpackFour, VECTOR_WIDTH } from "./_fields";

// Gives each group its width in `widths`, and returns the bytes written.
export function pack(
  src: usize,
  groups: i32,
  bias: i32,
  widths: usize,
  dst: usize,
): i32 {
  const start = dst, center = i32x4.splat(bias);
  for (
    const end = widths + (groups << 2);
    widths < end;
    widths += 4, src += 64
  ) {
    let width = inline.always(groupWidth(src, center));
    if (width <= 30) {
      inline.always(packGroup(src, center, width, dst));
    } else {
      width = 32;
      for (let at: usize = 0; at < 64; at += 16) {
        v128.store(
          dst + at,
          i32x4.sub(v128.load(src + at), center),
        );
      }
    }
    store<i32>(widths, width);
    dst += width * 2;
  }
  return <i32> (dst - start);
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
  const end = src + length, center = i32x4.splat(bias);
  // A group reads at most 64 bytes, far less than the memory behind the block.
  for (
    const last = widths + (groups << 2);
    widths < last;
    widths += 4, dst += 64
  ) {
    const width = load<u32>(widths);
    if (width <= <u32> VECTOR_WIDTH) {
      const a = inline.always(unpackFour(src, width, 0)),
        b = inline.always(unpackFour(src, width, 1));
      const c = inline.always(unpackFour(src, width, 2)),
        d = inline.always(unpackFour(src, width, 3));
      v128.store(dst, i32x4.add(a, center));
      v128.store(dst + 16, i32x4.add(b, center));
      v128.store(dst + 32, i32x4.add(c, center));
      v128.store(dst + 48, i32x4.add(d, center));
    } else if (width == 32) {
      for (let at: usize = 0; at < 64; at += 16) {
        v128.store(dst + at, i32x4.add(v128.load(src + at), center));
      }
    } else if (width < 32) {
      for (let i: u32 = 0; i < 16; i++) {
        const field = <i32> inline.always(bitsAt(src, i * width, 32));
        setWord(dst, i, ((field << (32 - width)) >> (32 - width)) + bias);
      }
    } else return false;
    src += width * 2;
  }
  return src == end;
}
