import type { Figure, Outcome, Row } from "./measure.ts";

/** To three significant digits. */
export const rounded = (value: number): string =>
  value.toLocaleString("en-US", { maximumSignificantDigits: 3 });

function figureLine(figure: Figure, unit: string): string {
  const result =
    "skipped" in figure
      ? `skipped: ${figure.skipped}`
      : `${rounded(figure.median).padStart(11)} ${unit}  (${rounded(figure.min)} to ${rounded(figure.max)})`;
  return `  ${figure.name.padEnd(18)}${result}`;
}

function targetLine({ ours, peer, atLeast, atMost, value, met }: Outcome, unit: string): string {
  const show = (figure: number): string => `${rounded(figure)}${peer ? "x" : ` ${unit}`}`;
  const subject = peer ? `${ours} / ${peer}` : ours;
  if (value === undefined) return `  ${subject}: not measured`;
  const bounds = [
    ...(atLeast === undefined ? [] : [`at least ${show(atLeast)}`]),
    ...(atMost === undefined ? [] : [`at most ${show(atMost)}`]),
  ];
  const verdict =
    bounds.length > 0 ? `, target ${bounds.join(", ")}: ${met ? "met" : "MISSED"}` : "";
  return `  ${subject} = ${show(value)}${verdict}`;
}

/** One comparison as lines for a terminal. */
export function formatRow({ suite, name, runtime, unit, figures, targets }: Row): string {
  return [
    `${suite}: ${name} [${runtime}]`,
    ...figures.map((figure) => figureLine(figure, unit)),
    ...targets.map((target) => targetLine(target, unit)),
    "",
  ].join("\n");
}
