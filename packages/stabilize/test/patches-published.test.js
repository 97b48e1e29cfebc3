import { rectangleMesh } from '@fem/mesh';
import { solveSystem } from '@fem/solvers';
import { lagrangeSpace } from '@fem/spaces';
import { lastDigitsOff, maxDifference } from '@fem/testing';
import { expect, test } from 'vitest';
import { lps } from '../src/index.js';
import { tableErrors } from './patches-measures.js';
import {
  lpsTable,
  recomputedVertexErrors,
  rotatingPulse,
  rotatingPulseRanges,
  smoothPolynomial,
  withCornersFlipped,
} from './published/lps.js';

const nonlinear = { solver: 'fixed-point', damping: 0.7, tolerance: 1e-7 };

test.each(['global', 'local'])('Table 1 on 32 squares a side, crosswind %s', (crosswind) => {
  const space = lagrangeSpace(withCornersFlipped(rectangleMesh({ cells: 32 })));
  const { u } = solveSystem(lps(space, smoothPolynomial.equation, { crosswind }), { nonlinear });
  const [energy, l2, h1, vertex] = tableErrors(space, u);
  const printed = lpsTable[crosswind][32].split(' ');
  expect(lastDigitsOff(energy, printed[0])).toBe(0);
  expect(Math.abs(l2 / printed[1] - 1)).toBeLessThan(0.0055);
  expect(lastDigitsOff(h1, printed[2])).toBe(0);
  expect(lastDigitsOff(vertex, recomputedVertexErrors[crosswind][32])).toBe(0);
});

test.each(rotatingPulseRanges)('the rotating pulse with $options', ({ options, range }) => {
  const { u } = solveSystem(
    lps(lagrangeSpace(rectangleMesh({ cells: 32 })), rotatingPulse, options),
    { nonlinear },
  );
  // The figures fit a rounding to four decimals and then to three: −0.07845 is listed as −0.079.
  expect(maxDifference([Math.min(...u), Math.max(...u)], range)).toBeLessThanOrEqual(5.5e-4);
});
