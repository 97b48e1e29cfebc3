import { solve } from '@fem/problem';
import { loadProblem } from '@fem/problem/node';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { vertexRange } from '../src/reproduce/measures.js';
import { solveHump } from '../src/reproduce/papers/john-schmeyer-2008-time-dependent/hump.js';

const file = fileURLToPath(
  new URL(
    '../src/reproduce/papers/john-schmeyer-2008-time-dependent/pulsing-hump.yaml',
    import.meta.url,
  ),
);
const methods = [
  'supg',
  '{ name: sold, variant: jsw87 }',
  '{ name: fct, prelimit: false }',
  '{ name: lps, patches: one-level, fluctuation: gradient }',
];

test.each(['quad', 'triangle'].flatMap((shape) => methods.map((method) => [shape, method])))(
  'projecting the pulsing hump changes nothing on %ss with %s',
  (shape, method) => {
    // A mild hump, since the two measure the error of bubbles with different rules.
    const set = [
      `mesh.rectangle={ cells: 6, shape: ${shape} }`,
      `method=${method}`,
      'parameters.eps=0.1',
      'time.step=0.05',
      'time.end=0.5',
    ];
    const problem = loadProblem(file, { set });
    const [plain, { measures }] = [solve(problem, { threads: 1 }), solveHump(problem)];
    expect(measures.range).toBeCloseTo(vertexRange(plain), 7);
    expect(measures['errors.h1SemiOverTime']).toBeCloseTo(plain.report.errors.h1SemiOverTime, 7);
  },
);

// From a separate program for the formulas of John and Schmeyer (2008), with the same 9 × 9 points.
// On 128² squares at t = 0.5, where we would need hours, it gives the published var within 1e-4.
test.each([
  ['{ name: sold, variant: be02-2 }', -0.0138464743153, 0.0718863227593],
  ['{ name: sold, variant: klr02-2, c: 0.1 }', -0.012006941199, 0.070828259054],
])('twenty steps of the pulsing hump with %s match an independent code', (method, min, max) => {
  const set = ['mesh.rectangle.cells=8', `method=${method}`, 'time.end=0.02'];
  const { report } = solve(loadProblem(file, { set: [...set, 'element.errorQuadrature=1'] }));
  expect(report.min).toBeCloseTo(min, 10);
  expect(report.max).toBeCloseTo(max, 10);
});
