// Draws docs/chart.svg, ratio against decoding speed, from docs/results.json.
import measured from "../docs/results.json" with { type: "json" };

const WIDTH = 720, HEIGHT = 380;
const LEFT = 56, RIGHT = WIDTH - 24, TOP = 40, BOTTOM = HEIGHT - 52;
const SPEEDS = [1, 10, 100, 1000, 10_000], RATIOS = [1, 2, 3, 4, 5];
const OURS = "#0b5cad", OTHERS = "#555";

function xOf(speed: number): number {
  return Math.round(
    LEFT + (RIGHT - LEFT) * Math.log10(speed) / (SPEEDS.length - 1),
  );
}

function yOf(ratio: number): number {
  return Math.round(
    BOTTOM - (BOTTOM - TOP) * (ratio - 1) / (RATIOS.length - 1),
  );
}

function text(
  x: number,
  y: number,
  content: string | number,
  attributes: string,
): string {
  return `<text x="${x}" y="${y}" ${attributes}>${content}</text>`;
}

function rule(x1: number, y1: number, x2: number, y2: number): string {
  return `<path d="M${x1} ${y1}L${x2} ${y2}" stroke="#e2e2e2" />`;
}

/** Where a label may go, from its point: right, left, above. */
const PLACES = [[10, 4, "start"], [-10, 4, "end"], [0, -10, "middle"]] as const;

/** A point, with its label on the first side that has no other point close by. */
function point(
  { name, ratio, decodeMBs }: typeof measured.results[number],
): string[] {
  const x = xOf(decodeMBs),
    y = yOf(ratio),
    fill = `fill="${name.startsWith("numslim") ? OURS : OTHERS}"`;
  const [right, down, anchor] = PLACES.find(([side]) =>
    !measured.results.some((other) => {
      const gap = (xOf(other.decodeMBs) - x) * Math.sign(side);
      return gap > 0 && gap < 100 && Math.abs(yOf(other.ratio) - y) < 14;
    })
  )!;
  return [
    `<circle cx="${x}" cy="${y}" r="5" ${fill} />`,
    text(x + right, y + down, name, `${fill} text-anchor="${anchor}"`),
  ];
}

const title = `Ratio against decoding speed on ${measured.arrays} real arrays`;
const parts = [
  `<title>${title}</title>`,
  `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff" />`,
  text(LEFT, 24, title, 'font-size="15" font-weight="bold"'),
  ...SPEEDS.flatMap((
    speed,
  ) => [
    rule(xOf(speed), TOP, xOf(speed), BOTTOM),
    text(
      xOf(speed),
      BOTTOM + 18,
      speed.toLocaleString("en"),
      'text-anchor="middle"',
    ),
  ]),
  ...RATIOS.flatMap((
    ratio,
  ) => [
    rule(LEFT, yOf(ratio), RIGHT, yOf(ratio)),
    text(LEFT - 10, yOf(ratio) + 4, ratio, 'text-anchor="end"'),
  ]),
  text(
    (LEFT + RIGHT) / 2,
    HEIGHT - 12,
    "Decoding on one thread in Deno, MB/s",
    'text-anchor="middle"',
  ),
  text(
    -(TOP + BOTTOM) / 2,
    20,
    "Compression ratio",
    'text-anchor="middle" transform="rotate(-90)"',
  ),
  ...measured.results.flatMap(point),
];

Deno.writeTextFileSync(
  new URL("../docs/chart.svg", import.meta.url),
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13">\n  ${
    parts.join("\n  ")
  }\n</svg>\n`,
);
