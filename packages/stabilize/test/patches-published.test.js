import { errors } from '@fem/assembly';
import { rectangleMesh, referenceCells, Shape } from '@fem/mesh';
import { solveSystem } from '@fem/solvers';
import { cellQuadrature, lagrangeSpace } from '@fem/spaces';
import { lastDigitsOff, maxDifference } from '@fem/testing';
import { expect, test } from 'vitest';
import { lps } from '../src/index.js';
import {
  lpsNorm,
  lpsTable,
  recomputedVertexErrors,
  rotatingPulse,
  rotatingPulseRanges,
  smoothPolynomial,
  withCornersFlipped,
} from '@fem/published/barrenechea-john-knobloch-lps-crosswind';

const nonlinear = { solver: 'fixed-point', damping: 0.7, tolerance: 1e-7 };

test.each(['global', 'local'])('Table 1 on 32 squares a side, crosswind %s', (crosswind) => {
  const space = lagrangeSpace(withCornersFlipped(rectangleMesh({ cells: 32 })));
  const { u } = solveSystem(lps(space, smoothPolynomial.equation, { crosswind }), { nonlinear });
  const norms = errors(space, u, smoothPolynomial.exact, { quadrature: 10 });
  const rule = cellQuadrature(referenceCells[Shape.triangle], 10);
  const energy = lpsNorm(space, u, smoothPolynomial.gradient, norms, rule);
  const printed = lpsTable[crosswind][32].split(' ');
  expect(lastDigitsOff(energy, printed[0])).toBe(0);
  expect(Math.abs(norms.l2 / printed[1] - 1)).toBeLessThan(0.0055);
  expect(lastDigitsOff(norms.h1Semi, printed[2])).toBe(0);
  expect(lastDigitsOff(norms.maxNodal, recomputedVertexErrors[crosswind][32])).toBe(0);
});

test.each(rotatingPulseRanges)('the rotating pulse with $options', ({ options, range }) => {
  const { u } = solveSystem(
    lps(lagrangeSpace(rectangleMesh({ cells: 32 })), rotatingPulse, options),
    { nonlinear },
  );
  // The figures fit a rounding to four decimals and then to three: −0.07845 is listed as −0.079.
  expect(maxDifference([Math.min(...u), Math.max(...u)], range)).toBeLessThanOrEqual(5.5e-4);
});
