// A page of nested boxes whose areas are sizes. It has no script and loads nothing.
import type { Report } from "./build.ts";

interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

type Sized = readonly [name: string, bytes: number];

const PAGE: Box = { x: 0, y: 0, width: 1200, height: 720 };
const HEADING = 18;

const html = (text: string): string =>
  text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
const sum = (items: readonly Sized[]): number =>
  items.reduce((total, [, bytes]) => total + bytes, 0);

/** Sizes as people say them. A KB is 1,000 bytes. */
const kilobytes = (bytes: number): string => `${(bytes / 1000).toFixed(1)} KB`;

/** Shares out a box, by cutting its longer side between two halves of about equal size. */
function tile(items: readonly Sized[], box: Box): Box[] {
  if (items.length <= 1) return items.map(() => box);
  let cut = 1;
  while (cut < items.length - 1 && sum(items.slice(0, cut + 1)) <= sum(items) / 2) cut++;
  const share = sum(items.slice(0, cut)) / sum(items);
  const { x, y, width, height } = box;
  const [first, second] =
    width > height
      ? [
          { ...box, width: width * share },
          { ...box, x: x + width * share, width: width * (1 - share) },
        ]
      : [
          { ...box, height: height * share },
          { ...box, y: y + height * share, height: height * (1 - share) },
        ];
  return [...tile(items.slice(0, cut), first), ...tile(items.slice(cut), second)];
}

/** An inner `<svg>` clips the label to the box. */
function draw([name, bytes]: Sized, box: Box, fill: string, title = name): string {
  const place = Object.entries(box)
    .map(([key, value]) => `${key}="${value.toFixed(1)}"`)
    .join(" ");
  const label =
    box.width > 36 && box.height > 14
      ? `<text x="4" y="13">${html(name)} ${kilobytes(bytes)}</text>`
      : "";
  return `<svg ${place}><title>${html(title)}: ${bytes} bytes</title><rect width="100%" height="100%" fill="${fill}"/>${label}</svg>`;
}

/** The page for one build. */
export function treemapPage(title: string, { packages, bytes, target }: Report): string {
  const sizes = packages.map((each): Sized => [each.name, each.bytes]);
  const shapes = tile(sizes, PAGE).flatMap((box, i) => {
    const hue = (i * 137) % 360;
    const files = Object.entries(packages[i].files);
    const heading = Math.min(HEADING, box.height);
    const inside = tile(files, { ...box, y: box.y + heading, height: box.height - heading });
    return [
      draw(sizes[i], box, `hsl(${hue} 55% 70%)`),
      ...inside.map((part, j) =>
        draw(files[j], part, `hsl(${hue} 55% 88%)`, `${sizes[i][0]}/${files[j][0]}`),
      ),
    ];
  });
  const heading = html(`${title}, ${target}: ${kilobytes(bytes)}`);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>${heading}</title>
<style>body{font:16px system-ui,sans-serif;margin:1rem}text{font-size:11px}rect{stroke:#fff}rect:hover{stroke:#000}</style>
<h1>${heading}</h1>
<svg viewBox="0 0 ${PAGE.width} ${PAGE.height}" role="img" aria-label="Size by package and by file">
${shapes.join("\n")}
</svg>
</html>
`;
}
