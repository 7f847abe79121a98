/** Convex piecewise-linear functions, as the upper envelope of their pieces. */

export interface Line {
  readonly slope: number;
  readonly intercept: number;
}

/** The lines through neighbouring points, which are `[x, y]` with rising x. */
export function linesThrough(points: readonly (readonly number[])[]): Line[] {
  return points.slice(1).map(([x, y], i) => {
    const slope = (y - points[i][1]) / (x - points[i][0]);
    return { slope, intercept: y - slope * x };
  });
}

export function envelopeAt(lines: readonly Line[], x: number): number {
  return lines.reduce((highest, { slope, intercept }) => Math.max(highest, slope * x + intercept), -Infinity);
}
