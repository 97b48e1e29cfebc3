import { plotLines, type Figure, type Series } from '@fem/plot';
import type { Lap, Standing } from './race.js';

/** Overshoots below this are what the default tolerances leave, and are drawn at it. */
export const KEPT = 1e-6;

/** A point for each method on one mesh: those that keep the bounds, and those that do not. */
function scatter(
  standings: readonly Standing[],
  cells: number,
  x: (lap: Lap) => number,
  y: (lap: Lap) => number,
): Series[] {
  const points = standings.flatMap(({ label, laps }) =>
    laps.filter((lap) => lap.cells === cells).map((lap) => ({ label, lap })),
  );
  return [true, false].map((isKept) => {
    const own = points.filter(({ lap }) => lap.overshoot <= KEPT === isKept);
    return {
      name: isKept ? 'within the bounds' : 'out of bounds',
      x: own.map(({ lap }) => x(lap)),
      y: own.map(({ lap }) => y(lap)),
      labels: own.map(({ label }) => label),
    };
  });
}

export function errorAgainstTime(
  title: string,
  standings: readonly Standing[],
  cells: number,
): Figure {
  const series = scatter(
    standings,
    cells,
    ({ seconds }) => seconds,
    ({ error }) => error,
  );
  return plotLines(series, {
    title,
    xLabel: 'seconds',
    yLabel: 'L2 error',
    logX: true,
    logY: true,
  });
}

export function overshootAgainstSmearing(
  title: string,
  standings: readonly Standing[],
  cells: number,
): Figure {
  const series = scatter(
    standings,
    cells,
    ({ smearing = NaN }) => smearing,
    ({ overshoot }) => Math.max(overshoot, KEPT),
  );
  return plotLines(series, {
    title,
    xLabel: 'width of the layer, in cells',
    yLabel: 'overshoot',
    logX: true,
    logY: true,
  });
}
