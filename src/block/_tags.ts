// The numbers that name methods in a block. A reader refuses one that it does
// not know as unsupported, which leaves room for more.

/** Lifts. One may hold only lifts of a higher number, which bounds the nesting. */
export const LIFT = {
  repeat: 0,
  fill: 1,
  narrow: 2,
  rank: 3,
  patch: 4,
  integer: 5,
  step: 6,
  split: 7,
  raw: 8,
} as const;

/** The ways to code words: coders, then predictors. */
export const METHOD = {
  constant: 0,
  golomb: 1,
  packed: 2,
  ans: 3,
  binary: 4,
  difference: 5,
  planar: 6,
  signal: 7,
  grid: 8,
} as const;

/** The width of either tag. */
export const TAG_BITS = 4;
