import { CellFlow, forEachCell, StrongOperator, type Model } from '@fem/assembly';
import { cellDiameter, type Mesh } from '@fem/mesh';
import { forEachJump, type Level } from './jumps.js';
import { cornerValues, leastCoercivity, streamlineWeight } from './scales.js';
import type { CellScales, FacetScales, Weights } from './weights.js';

/** Kept for each cell until the facets have their turn: diameter, volume, eps, delta and length. */
const KEPT = 5;

/** The new level of a step and the old one, with the weights θ and 1 − θ; or a steady solution. */
function levelsOf(stepping: Model, u: Float64Array): Level[] {
  const { step } = stepping;
  const model = { ...stepping, step: undefined };
  if (!step || step.theta === 1) return [{ model, u, weight: 1 }];
  const { theta, previous, from } = step;
  return [
    { model, u, weight: theta },
    { model: { ...model, time: from }, u: previous!, weight: 1 - theta },
  ];
}

/** The largest distance between two of a cell's corners, of those whose bits are set. */
function distanceAmong(mesh: Mesh, cell: number, corners: number): number {
  const { dimension: d, coordinates: x, cellVertices } = mesh;
  const first = mesh.cellStart[cell];
  let largest = 0;
  for (let i = 1; corners >> i; i++) {
    for (let j = 0; j < i; j++) {
      if (!((corners >> i) & (corners >> j) & 1)) continue;
      let squared = 0;
      for (let m = 0; m < d; m++)
        squared += (x[d * cellVertices[first + i] + m] - x[d * cellVertices[first + j] + m]) ** 2;
      largest = Math.max(largest, squared);
    }
  }
  return Math.sqrt(largest);
}

/** The squares η_K² of an estimator that weighs residuals. If the model has a step, they are those of the step. */
export function residualEstimator(
  model: Model,
  u: Float64Array,
  weights: Weights,
  mu0 = leastCoercivity(model, u),
): Float64Array {
  const { mesh } = model.space;
  const squares = new Float64Array(mesh.cellCount);
  const kept = new Float64Array(KEPT * mesh.cellCount);
  const { speeds, reactions } = cornerValues(model, u);
  const speedAmong = (cell: number, corners: number): number => {
    let largest = 0;
    for (let at = mesh.cellStart[cell], i = 0; at < mesh.cellStart[cell + 1]; at++, i++)
      if ((corners >> i) & 1) largest = Math.max(largest, speeds[at]);
    return largest;
  };
  const scales: CellScales = {
    ...{ diameter: NaN, volume: NaN, eps: NaN, delta: NaN, length: NaN },
    ...{ speed: NaN, reaction: NaN, mu0 },
  };
  const scalesOf = (cell: number): CellScales => {
    scales.diameter = kept[KEPT * cell];
    scales.volume = kept[KEPT * cell + 1];
    scales.eps = kept[KEPT * cell + 2];
    scales.delta = kept[KEPT * cell + 3];
    scales.length = kept[KEPT * cell + 4];
    scales.speed = speedAmong(cell, -1);
    scales.reaction = reactions[cell];
    return scales;
  };

  // The operator gives the residual of a step divided by θ.
  const theta = model.step?.theta ?? 1;
  forEachCell(model, { iterate: u }, (cell) => {
    const operator = new StrongOperator(cell);
    const flow = new CellFlow();
    const { dx } = cell.values;
    return () => {
      const c = cell.values.cell;
      cell.evaluate();
      operator.prepare();
      let squared = 0;
      for (let q = 0; q < dx.length; q++) {
        squared += operator.residualAt(q) ** 2 * dx[q];
        kept[KEPT * c + 1] += dx[q];
        kept[KEPT * c + 2] += cell.data.largestDiffusion(q) / dx.length;
      }
      kept[KEPT * c] = cellDiameter(mesh, c);
      kept[KEPT * c + 3] = streamlineWeight(cell, flow);
      kept[KEPT * c + 4] = flow.length;
      squares[c] = weights.cell(scalesOf(c)) * theta * theta * squared;
    };
  });

  const facet: FacetScales = { diameter: NaN, measure: NaN, speed: NaN, isInterior: false };
  forEachJump(levelsOf(model, u), (cell, corners, isInterior, squared, measure) => {
    // A point has no diameter, so in 1D the cell lends its own.
    facet.diameter = distanceAmong(mesh, cell, corners) || kept[KEPT * cell];
    facet.measure = measure;
    facet.speed = speedAmong(cell, corners);
    facet.isInterior = isInterior;
    squares[cell] += weights.facet(scalesOf(cell), facet) * squared;
  });
  return squares;
}
