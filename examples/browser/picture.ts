// Turns an array into pixels: a grid as an image, anything else as traces.
import type { NumericArray } from "@numslim/numslim";

/** Pixels in RGBA order, and what they show. */
export interface Picture {
  width: number;
  height: number;
  pixels: Uint8ClampedArray<ArrayBuffer>;
  caption: string;
}

const WIDTH = 800;
const HEIGHT = 320;
/** A last axis up to this long is taken for channels. */
const MAX_TRACES = 16;
const TRACE_COLOUR = [43, 123, 186, 255];

/** Files mark missing values with NaN, or with a number such as 1e36. */
function isPresent(value: number): boolean {
  return Math.abs(value) < 1e30;
}

function extremes(
  valueAt: (index: number) => number,
  start: number,
  end: number,
): [number, number] {
  let low = Infinity, high = -Infinity;
  for (let i = start; i < end; i++) {
    const value = valueAt(i);
    if (!isPresent(value)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return [low, high];
}

function drawTraces(data: NumericArray, channels: number): Picture {
  const pixels = new Uint8ClampedArray(4 * WIDTH * HEIGHT);
  const rows = data.length / channels, band = HEIGHT / channels;
  const rowAt = (x: number) => Math.floor(x * rows / WIDTH);
  for (let channel = 0; channel < channels; channel++) {
    const valueAt = (row: number) => Number(data[row * channels + channel]);
    const [low, high] = extremes(valueAt, 0, rows);
    const yOf = (value: number) => {
      const share = high > low ? (value - low) / (high - low) : 0.5;
      return Math.floor(band * (channel + 0.95 - 0.9 * share));
    };
    for (let x = 0; x < WIDTH; x++) {
      // Each column reaches the next one's first value, so the line is whole.
      const end = Math.min(rowAt(x + 1) + 1, rows);
      const [bottom, top] = extremes(valueAt, rowAt(x), end);
      if (bottom > top) continue;
      for (let y = yOf(top); y <= yOf(bottom); y++) {
        pixels.set(TRACE_COLOUR, 4 * (y * WIDTH + x));
      }
    }
  }
  const caption = channels === 1
    ? "The signal"
    : `${channels} channels, each on its own scale`;
  return { width: WIDTH, height: HEIGHT, pixels, caption };
}

function drawPlane(data: NumericArray, rows: number, columns: number): Picture {
  const planes = data.length / (rows * columns), plane = planes >> 1;
  const width = Math.min(columns, WIDTH), height = Math.min(rows, WIDTH);
  const valueAt = (pixel: number) => {
    const row = Math.floor(Math.floor(pixel / width) * rows / height);
    const column = Math.floor(pixel % width * columns / width);
    return Number(data[(plane * rows + row) * columns + column]);
  };
  const [low, high] = extremes(valueAt, 0, width * height);
  const pixels = new Uint8ClampedArray(4 * width * height);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const value = valueAt(pixel);
    if (!isPresent(value)) continue;
    const grey = 255 * (value - low) / (high - low || 1);
    pixels.set([grey, grey, grey, 255], 4 * pixel);
  }
  const caption = planes === 1
    ? "The image"
    : `Plane ${plane + 1} of ${planes}`;
  return { width, height, pixels, caption };
}

/** Draws the middle plane of a grid, or the channels of a signal. */
export function draw(data: NumericArray, shape: readonly number[]): Picture {
  const axes = shape.filter((extent) => extent !== 1);
  if (axes.length < 2 || data.length === 0) return drawTraces(data, 1);
  const [rows, columns] = axes.slice(-2);
  return columns <= MAX_TRACES
    ? drawTraces(data, columns)
    : drawPlane(data, rows, columns);
}
