// Methods that each drop one term in silence, to show that the matrix would see it.
import { lagrangeSpace } from '@fem/spaces';
import { artificialDiffusion } from '@fem/stabilize';

const COEFFICIENTS = ['diffusion', 'velocity', 'reaction', 'source', 'capacity'];

/** The equation with one coefficient changed, in its regions too. */
function changed(equation, name, change) {
  const within = (own) => ({ ...own, [name]: change(own[name]) });
  return { ...within(equation), regions: equation.regions.map(within) };
}

const eachEntry = (change) => (value) =>
  Array.isArray(value) ? value.map(eachEntry(change)) : change(value);

/** A field that takes some of what it is asked at, such as the time, to be something else. */
const misreading = (wrong) =>
  eachEntry((field) => ({
    ...field,
    derivative: undefined,
    evaluate: (points, out) => field.evaluate(Object.assign(Object.create(points), wrong), out),
  }));
const atZeroU = misreading({ u: new Float64Array(1024) });

const without = (kind) => (equation) => ({
  ...equation,
  boundary: equation.boundary.filter((entry) => !entry[kind]),
});

const withoutInRegions = (name) => (equation) => ({
  ...equation,
  regions: equation.regions.map((region) => ({ ...region, [name]: undefined })),
});

const diagonalOf = (matrix) => matrix.map((row, a) => row.map((entry, b) => (a === b ? entry : 0)));

/** Dirichlet data on all sides would hold the solution near the true one. */
const NATURAL = { diffusion: 'scalar', boundary: 'neumann' };

/** By name: what a problem must have for the term to be there, and the equation without it. */
export const DROPPED = {
  diffusion: [{ diffusion: 'scalar' }, (given) => changed(given, 'diffusion', () => 0)],
  velocity: [{ diffusion: 'scalar' }, (given) => changed(given, 'velocity', () => undefined)],
  reaction: [{ reaction: 'some' }, (given) => changed(given, 'reaction', () => 0)],
  source: [{}, (given) => changed(given, 'source', () => 0)],
  capacity: [{ time: 'default' }, (given) => changed(given, 'capacity', () => 1)],
  'off-diagonal': [
    { ...NATURAL, diffusion: 'matrix' },
    (given) => changed(given, 'diffusion', diagonalOf),
  ],
  divergence: [{ form: 'conservative' }, (given) => ({ ...given, form: 'convective' })],
  neumann: [{ boundary: 'neumann' }, without('neumann')],
  robin: [{ boundary: 'robin' }, without('robin')],
  'carried-flux': [
    { boundary: 'flux' },
    (given) => ({
      ...given,
      boundary: given.boundary.map(({ flux, ...entry }) =>
        flux ? { ...entry, neumann: flux } : entry,
      ),
    }),
  ],
  periodic: [{ boundary: 'periodic', diffusion: 'scalar' }, (given) => given],
  jump: [{ regions: 'jump' }, withoutInRegions('diffusion')],
  ...Object.fromEntries(
    COEFFICIENTS.map((name) => [
      `${name}-of-region`,
      [
        { ...NATURAL, regions: 'smooth', reaction: 'some', time: 'default' },
        withoutInRegions(name),
      ],
    ]),
  ),
  ...Object.fromEntries(
    ['diffusion', 'reaction', 'source'].map((name) => [
      `u-in-${name}`,
      [
        { data: 'in-u', diffusion: 'scalar', reaction: 'some' },
        (given) => changed(given, name, atZeroU),
      ],
    ]),
  ),
  't-in-velocity': [
    { data: 'in-t', time: 'default' },
    (given) => changed(given, 'velocity', misreading({ time: 0 })),
  ],
};

/** A row for `addMethod`. It is of first order, the kind in which a lost term hides best. */
export function firstOrderMethod(name, change = (equation) => equation) {
  return {
    name,
    summary: 'Upwind diffusion, perhaps for another equation than the one given.',
    build(space, equation) {
      const unjoined = () => lagrangeSpace(space.mesh, { degree: space.degree });
      const own = name.endsWith('periodic') ? unjoined() : space;
      return artificialDiffusion(own, change(equation), { amount: 'upwind' });
    },
  };
}
