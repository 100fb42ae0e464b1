import { rounded } from "./report.ts";

/** One comparison: how many times the peer's speed ours is on each runtime. */
export interface Bar {
  readonly label: string;
  readonly ratios: readonly (number | undefined)[];
}

const COLOURS = { Bun: "#c2410c", Deno: "#1d4ed8" };
const [LABELS, PLOT, ROW, TOP] = [470, 400, 22, 50];
const TICKS = [0.125, 0.25, 0.5, 1, 2, 4, 8, 16];

const xOf = (ratio: number): number =>
  Math.round(LABELS + (PLOT * (Math.log2(Math.min(Math.max(ratio, 0.125), 16)) + 3)) / 7);

function text(x: number, y: number, words: string, attributes: string): string {
  const escaped = words.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<text x="${x}" y="${y}" ${attributes}>${escaped}</text>`;
}

/** Bars that grow from 1x on a logarithmic scale, so that losses point to the left. */
export function chart(bars: readonly Bar[]): string {
  const [width, height] = [LABELS + PLOT + 30, TOP + ROW * bars.length + 10];
  const colours = Object.values(COLOURS);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12">`,
    "<title>Tinsel's speed as a multiple of each peer's</title>",
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...Object.entries(COLOURS).map(([name, fill], i) =>
      text(LABELS + 60 * i, 16, name, `fill="${fill}"`),
    ),
    ...TICKS.flatMap((tick) => [
      `<path d="M${xOf(tick)} ${TOP - 6}V${height}" stroke="${tick === 1 ? "#000" : "#ddd"}"/>`,
      text(xOf(tick), TOP - 12, `${rounded(tick)}x`, 'text-anchor="middle"'),
    ]),
    ...bars.flatMap(({ label, ratios }, row) => [
      text(LABELS - 10, TOP + ROW * row + 13, label, 'text-anchor="end"'),
      ...ratios.flatMap((ratio, i) =>
        ratio === undefined
          ? []
          : `<path d="M${xOf(1)} ${TOP + ROW * row + 5 + 8 * i}H${xOf(ratio)}" stroke="${colours[i]}" stroke-width="7"/>`,
      ),
    ]),
    "</svg>\n",
  ].join("\n");
}
