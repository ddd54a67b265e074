// The grid predictor. It works on a copy of the grid with MARGIN extra words at
// both ends of each row. Taps in earlier rows are summed 16 columns at a time;
// only the taps in the row itself wait for the value before.
import { setWord, word } from "./_common";
import {
  ACTIVE,
  FIRST_TAP,
  predictFour,
  SUMS,
  TAP_BYTES,
  tapsEnd,
  weigh,
} from "./_taps";

const MARGIN = 4;
const ROW_REACH = 8;
const IN_ROW = memory.data(4 * (MARGIN + 1), 16);

// Lists the taps for row `y` of a plane and returns the list's end. With
// `splitOff`, the taps in the row itself go to IN_ROW instead.
function activate(
  filter: usize,
  y: i32,
  rows: i32,
  stride: i32,
  splitOff: bool,
): usize {
  v128.store(IN_ROW, i32x4.splat(0), 4);
  let active = ACTIVE;
  for (
    let tap = filter + FIRST_TAP;
    y > 0 && tap < tapsEnd(filter);
    tap += TAP_BYTES
  ) {
    const rowsBack = load<i32>(tap) * rows + y -
      max(0, min(rows - 1, y - load<i32>(tap, 4)));
    const columnsBack = load<i32>(tap, 8), weight = load<i32>(tap, 12);
    if (splitOff && rowsBack == 0) {
      setWord(IN_ROW, columnsBack, word(IN_ROW, columnsBack) + weight);
    } else {
      store<i32>(active, rowsBack * stride + (columnsBack << 2));
      store<i32>(active, weight, 4);
      active += 8;
    }
  }
  return active;
}

// Whether row `y` may need other taps than the row before it.
function nearEdge(y: i32, rows: i32): bool {
  return y <= ROW_REACH || y >= rows - ROW_REACH;
}

// Fills the left margin of row number `row`, at `at`, and returns its value.
function openRow(at: usize, row: i32, rows: i32, stride: i32): i32 {
  const left = row == 0
    ? 0
    : load<i32>(at - (row % rows ? stride : rows * stride));
  v128.store(at - MARGIN * 4, i32x4.splat(left));
  return left;
}

function holeValue(left: i32, above: usize, isTop: bool): i32 {
  return isTop ? left : left + ((load<i32>(above) - left) >> 1);
}

// Copies values to `padded`, which points at the first cell, and fills the holes
// that `mask` marks, if there is one.
export function padGrid(
  src: usize,
  mask: usize,
  rowCount: i32,
  rows: i32,
  columns: i32,
  padded: usize,
): void {
  const stride = (columns + 2 * MARGIN) << 2;
  for (let row = 0; row < rowCount; row++, padded += stride) {
    let left = openRow(padded, row, rows, stride);
    const end = padded + (columns << 2);
    if (mask) {
      const isTop = row % rows == 0;
      for (let at = padded; at < end; at += 4, mask++) {
        if (load<u8>(mask)) {
          left = inline.always(holeValue(left, at - stride, isTop));
        } else {
          left = load<i32>(src);
          src += 4;
        }
        store<i32>(at, left);
      }
    } else {
      for (let at = padded; at < end; at += 16) {
        v128.store(at, v128.load(src + at - padded));
      }
      src += columns << 2;
    }
    v128.store(end, v128.load32_splat(end - 4));
  }
}

// Writes a residual for every cell of rows `first` to `end`, holes too.
export function filterGrid(
  padded: usize,
  first: i32,
  end: i32,
  rows: i32,
  columns: i32,
  filter: usize,
  dst: usize,
): void {
  const stride = (columns + 2 * MARGIN) << 2;
  const shift = load<i32>(filter);
  let activeEnd = ACTIVE;
  for (let row = first; row < end; row++) {
    const y = row % rows;
    if (row == first || nearEdge(y, rows)) {
      activeEnd = activate(filter, y, rows, stride, false);
    }
    const bias = y ? load<i32>(filter, 4) : 0;
    for (let x = 0; x < columns; x += 16) {
      const at = padded + row * stride + (x << 2);
      const out = dst + ((row * columns + x) << 2);
      inline.always(weigh(at, activeEnd, bias));
      for (let part: usize = 0; part < 64; part += 16) {
        v128.store(
          out + part,
          i32x4.sub(
            v128.load(at + part),
            inline.always(predictFour(at - 4, part, shift)),
          ),
        );
      }
    }
  }
}

// Restores `count` cells at `at` from SUMS and the residuals at `values`, which
// it overwrites. Returns the next residual's place. `Masked` is u8 with a mask.
function restoreRun<Masked>(
  at: usize,
  count: i32,
  values: usize,
  shift: i32,
  mask: usize,
  above: usize,
): usize {
  const w1 = word(IN_ROW, 1),
    w2 = word(IN_ROW, 2),
    w3 = word(IN_ROW, 3),
    w4 = word(IN_ROW, 4);
  let left = load<i32>(at - 4),
    second = load<i32>(at - 8),
    third = load<i32>(at - 12);
  // What the three older neighbours add to this cell's sum and the next two.
  let ahead1 = w2 * second + w3 * third + w4 * load<i32>(at - 16);
  let ahead2 = w3 * second + w4 * third;
  let ahead3 = w4 * second;
  for (let i: usize = 0; i < <usize> count << 2; i += 4) {
    const sum = load<i32>(i, SUMS) + ahead1 + w1 * left;
    ahead1 = ahead2 + w2 * left;
    ahead2 = ahead3 + w3 * left;
    ahead3 = w4 * left;
    if (sizeof<Masked>() == 1 && load<u8>(mask + (i >> 2))) {
      left = inline.always(holeValue(left, above + i, above == 0));
    } else {
      left = left + load<i32>(values) + (sum >> shift);
      store<i32>(values, left);
      values += 4;
    }
    store<i32>(at + i, left);
  }
  return values;
}

// Turns the residuals of rows `first` to `end` into values in place; holes have
// neither. Returns the place of the next row's residuals. The wrapper ensures
// that all taps lie before their cell, in the grid or its margins.
export function restoreGrid(
  padded: usize,
  first: i32,
  end: i32,
  rows: i32,
  columns: i32,
  filter: usize,
  mask: usize,
  values: usize,
): usize {
  const stride = (columns + 2 * MARGIN) << 2;
  const shift = load<i32>(filter);
  let activeEnd = ACTIVE;
  for (let row = first; row < end; row++) {
    const y = row % rows;
    if (row == first || nearEdge(y, rows)) {
      activeEnd = activate(filter, y, rows, stride, true);
    }
    const bias = y ? load<i32>(filter, 4) : 0;
    const start = padded + row * stride;
    openRow(start, row, rows, stride);
    for (let x = 0; x < columns; x += 16) {
      const at = start + (x << 2);
      const count = min(16, columns - x);
      const holes = mask + row * columns + x;
      const holeBits = mask ? i8x16.bitmask(v128.load(holes)) : 0;
      if (holeBits != 0xffff) inline.always(weigh(at, activeEnd, bias));
      values = holeBits
        ? restoreRun<u8>(at, count, values, shift, holes, y ? at - stride : 0)
        : restoreRun<u32>(at, count, values, shift, 0, 0);
    }
    v128.store(
      start + (columns << 2),
      v128.load32_splat(start + (columns << 2) - 4),
    );
  }
  return values;
}
