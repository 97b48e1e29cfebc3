import { rectangleMesh, voronoiMesh } from '@fem/mesh';
import { lagrangeSpace } from '@fem/spaces';
import { distortedMesh, maxDifference, seededRandom } from '@fem/testing';
import { expect, test } from 'vitest';
import { dg, DG_LIMITERS } from '../src/index.js';

const quads = rectangleMesh({ cells: 5, shape: 'quad' });
const sheared = {
  ...quads,
  coordinates: quads.coordinates.map((x, k, all) => (k % 2 ? x : x + 0.4 * all[k + 1])),
};

function meshFor(limiter) {
  if (limiter.includes('jump')) return voronoiMesh({ cells: 20, relax: 3 });
  if (limiter.includes('deriv')) return sheared;
  return distortedMesh(limiter.includes('quad') ? quads : rectangleMesh({ cells: 4 }), 5);
}

const limiters = DG_LIMITERS.filter((limiter) => limiter !== 'none');
const marksOf = ({ data }) => data.find(({ name }) => name === 'limited').values;

test.each(limiters)('%s keeps the mean of each cell, for degrees 1 to 4', (limiter) => {
  const mesh = meshFor(limiter);
  const ofCell = mesh.polytopes?.ofCell ?? mesh.cellShapes.map((_, cell) => cell);
  const elements = [...new Set(ofCell)].map((element) => ({
    cells: Int32Array.from([...ofCell.keys()].filter((cell) => ofCell[cell] === element)),
  }));
  for (const degree of [1, 2, 3, 4]) {
    const space = lagrangeSpace(mesh);
    const [plain, limiting] = ['none', limiter].map((name) =>
      dg(space, {}, { degree, limiter: name }),
    );
    const random = seededRandom(degree);
    const u = plain.unknowns
      .project((x, y) => x + 2 * y, 0)
      .map((value) => value + 0.3 * (random() - 0.5));
    const [before, after] = [plain, limiting].map((system) => system.interpret(u));
    expect(after.figures().limitedCells).toBeGreaterThan(2);
    const means = [before, after].map(({ measures }) => elements.map(measures.meanOver));
    expect(maxDifference(...means)).toBeLessThan(1e-13);
    expect(after.measures.norms().h1Semi).toBeLessThan(before.measures.norms().h1Semi);
  }
});

test.each(limiters.filter((name) => name !== 'const-tria-reco'))(
  '%s leaves a linear function alone on a regular grid',
  (limiter) => {
    const mesh = limiter.includes('tria') ? rectangleMesh({ cells: 5 }) : quads;
    const system = dg(lagrangeSpace(mesh), {}, { degree: 2, limiter });
    const { figures } = system.interpret(system.unknowns.project((x, y) => 0.3 * x - 0.7 * y, 0));
    expect(figures().limitedCells).toBe(0);
  },
);

test.each(['lin-quad-reco', 'lin-quad-deriv'])(
  '%s gives an affine function where it marks',
  (limiter) => {
    const system = dg(lagrangeSpace(sheared), {}, { degree: 2, limiter });
    const linear = (x, y) => x + 2 * y;
    const u = system.unknowns.project(linear, 0);
    // The slopes of the middle cell grow fivefold; its neighbours' means still say what they were.
    const [first, end] = system.dgSpace.dofStart.subarray(12);
    for (let i = first + 1; i < end; i++) u[i] *= 5;
    const limited = system.interpret(u);
    expect(marksOf(limited).filter(Boolean).length).toBe(4);
    expect(limited.measures.errors(linear).maxNodal).toBeLessThan(1e-13);
  },
);

test('the options of the limiters move their thresholds', () => {
  const space = lagrangeSpace(quads);
  const u = dg(space, {}).unknowns.project((x, y) => Math.tanh(20 * (x - 0.6 * y - 0.2)), 0);
  const count = (options) => dg(space, {}, options).interpret(u).figures().limitedCells;
  for (const [limiter, milder] of [
    ['const-quad-deriv', { slopeThreshold: 0.5 }],
    ['const-quad-deriv', { slopeFactor: 50 }],
    ['const-jump-mod', { alphaRef: 2 }],
    ['const-jump-mod', { jumpConstant: 20 }],
  ])
    expect(count({ limiter, ...milder })).toBeLessThan(count({ limiter }));
});
