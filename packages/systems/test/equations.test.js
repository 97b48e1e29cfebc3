import { afc } from '@fem/afc';
import { errors, ofSolution } from '@fem/assembly';
import { boxMesh, intervalMesh, rectangleMesh } from '@fem/mesh';
import { lagrangeSpace } from '@fem/spaces';
import { distortedMesh, fittedOrder, maxDifference, seededRandom } from '@fem/testing';
import { fct, lowOrder, steadyInTime, timeSteps, transientGalerkin } from '@fem/time';
import { describe, expect, test } from 'vitest';
import { BreakdownError, coupledFields, fieldNumbers, ofFields } from '../src/index.js';
import { cancer, least, massOf, run, square } from './models.js';

const { PI, cos, sin, exp } = Math;
const LIMITERS = ['muas', 'kuzmin', 'bjk', 'smuas', 'mc', 'none'];
const ALONE = [
  [{ name: 'galerkin' }, transientGalerkin],
  [{ name: 'low-order' }, lowOrder],
  [{ name: 'fct' }, fct],
  [{ name: 'fct', variant: 'linear', prelimit: false }, fct],
  ...LIMITERS.map((limiter) => [{ name: 'afc', limiter }, steadyInTime.bind(null, afc)]),
];

// Every kind of datum depends on the field, by way of the system in one run and of `ofSolution` in the other.
test.each(ALONE)('one field by %o is the same as without the system', (method, alone) => {
  const space = lagrangeSpace(distortedMesh(rectangleMesh({ cells: 5 }), 1));
  const equation = (of) => ({
    diffusion: [
      [of((u) => 0.01 + 0.01 * u * u), 0.002],
      [0.002, 0.02],
    ],
    velocity: [(x, y, z, t) => 1 + y * t, (x) => 0.3 * x],
    reaction: of((u) => u),
    source: of((u) => 0.5 / (1 + u * u)),
    capacity: (x) => 1 + x,
    form: 'conservative',
    boundary: [
      { on: 'left', dirichlet: (x, y, z, t) => 1 + t * y },
      { on: 'bottom', flux: 0.1 },
      { on: 'top', robin: { coefficient: of((u) => 0.1 * u * u), value: 0.5 } },
      { on: 'right', neumann: of((u) => -0.01 * u) },
    ],
  });
  const initial = (x, y) => 1 / (1 + 20 * x * x + x * y);
  const time = { end: 0.06, step: 0.03, nonlinear: { tolerance: 1e-12 } };
  const options = Object.fromEntries(Object.entries(method).slice(1));
  const last = (steps) => {
    for (const step of steps) if (step.isLast) return { u: step.u, ...step.fluxes() };
  };
  const single = last(
    timeSteps(alone(space, { ...equation(ofSolution), quadrature: 4 }, options), {
      ...time,
      initial,
    }),
  );
  const fields = { q: { ...equation((f) => ofFields(['q'], f)), initial } };
  const system = last(timeSteps(coupledFields(space, fields, { method, quadrature: 4 }), time));
  expect(maxDifference(system.u, single.u)).toBeLessThan(1e-9);
  expect(
    maxDifference(Object.values(system.fields.q.fluxes), Object.values(single.fluxes)),
  ).toBeLessThan(1e-8);
  expect(system.balance).toBeCloseTo(0, 9);
});

const MESHES = {
  interval: (cells) => intervalMesh({ cells }),
  triangle: (cells) => rectangleMesh({ cells }),
  quad: (cells) => rectangleMesh({ cells, shape: 'quad' }),
  tetrahedron: (cells) => boxMesh({ cells }),
  hexahedron: (cells) => boxMesh({ cells, shape: 'hexahedron' }),
};

test.each(Object.keys(MESHES))(
  'taxis up a linear signal is a conservative flow, on %s cells',
  (shape) => {
    const space = lagrangeSpace(distortedMesh(MESHES[shape](3), 2));
    const { dimension } = space.mesh;
    const common = {
      initial: (x, y, z) => 1 + x * y + z * z + x,
      diffusion: 0.1,
      reaction: ofFields(['q', 'x'], (q, x) => q * x),
    };
    const r = { initial: (x, y, z) => x + 2 * y - z, ode: 'exponential' };
    const taxis = [
      { field: 'r', sensitivity: (x) => x },
      { field: 'r', sensitivity: ofFields(['q', 't'], (q, t) => q * t) },
    ];
    const flow = {
      velocity: [1, 2, -1]
        .slice(0, dimension)
        .map((slope) => ofFields(['x', 'q', 't'], (x, q, t) => slope * (x + q * t))),
      form: 'conservative',
      boundary: [{ on: 'all', flux: 0 }],
    };
    const [following, carried] = [{ taxis }, flow].map(
      (own) =>
        run(space, { r, q: { ...common, ...own } }, 'galerkin', { end: 0.04, step: 0.02 })[2].fields
          .q,
    );
    expect(maxDifference(following, carried)).toBeLessThan(1e-8);
  },
);

/** Keller–Segel, with the sources that make u = 2 + a and c = a for a = exp(−t) cos πx. */
function manufactured() {
  const wave = (x, y, z, t) => exp(-t) * cos(PI * x);
  const source = (x, y, z, t) => {
    const a = wave(x, y, z, t);
    return -a + 0.1 * PI ** 2 * a + 0.2 * PI ** 2 * ((exp(-t) * sin(PI * x)) ** 2 - (2 + a) * a);
  };
  const fields = {
    u: {
      initial: (x) => 2 + cos(PI * x),
      diffusion: 0.1,
      taxis: [{ field: 'c', sensitivity: 0.2 }],
      source,
    },
    c: {
      initial: (x) => cos(PI * x),
      diffusion: 2 / PI ** 2,
      source: ofFields(['u'], (u) => u - 2),
    },
  };
  return { fields, exact: (x, y, z, t) => 2 + wave(x, y, z, t) };
}

test.each([
  ['galerkin', 1, 'crank-nicolson', 2],
  ['galerkin', 2, 'fractional-step', 2],
  ['galerkin', 1, 'backward-euler', 1],
  ['fct', 1, 'crank-nicolson', 2],
  ['afc', 1, 'crank-nicolson', 2],
])('%s of degree %i with %s has order %i for chemotaxis', (method, degree, scheme, order) => {
  const { fields, exact } = manufactured();
  const sizes = [1 / 16, 1 / 32, 1 / 64];
  const found = sizes.map((h) => {
    const space = lagrangeSpace(intervalMesh({ cells: 1 / h }), { degree });
    const { u } = run(space, fields, method, { end: 0.25, step: h / 4, scheme }).at(-1);
    return errors(space, u, exact, { time: 0.25 }).l2;
  });
  expect(fittedOrder(sizes, found)).toBeGreaterThan(order - 0.2);
  expect(found[2]).toBeLessThan(2 * sizes[2] ** order);
});

test.each([1e-6, 0.3, 0.6, 40, -2])(
  'ode: exponential is exact for a parabola and the rate %d',
  (rate) => {
    // q = t² + exp(−rate t)
    const q = {
      initial: 1,
      reaction: rate,
      source: (x, y, z, t) => 2 * t + rate * t * t,
      ode: 'exponential',
    };
    const { u } = run(square([0, 1], 1), { q }, 'fct', { end: 2, step: 1 })[2];
    expect(u[0] / (4 + exp(-2 * rate))).toBeCloseTo(1, 13);
  },
);

test.each(
  Object.keys(MESHES).flatMap((shape) =>
    [{ name: 'low-order' }, { name: 'fct' }, { name: 'fct', limiter: 'mc' }, { name: 'afc' }].map(
      (method) => [method, shape],
    ),
  ),
)('%o keeps rough fields positive, and their mass, on %s cells', (method, shape) => {
  const space = lagrangeSpace(distortedMesh(MESHES[shape](shape.endsWith('hedron') ? 3 : 6), 3));
  const random = seededRandom(4);
  const rough = () => new Float64Array(space.dofCount).map(() => Math.max(0, 2 * random() - 1));
  const fields = {
    a: {
      initial: rough(),
      taxis: [
        { field: 'b', sensitivity: 1 },
        { field: 'r', sensitivity: -2 },
      ],
    },
    b: { initial: rough(), diffusion: 0.01, taxis: [{ field: 'a', sensitivity: -1 }] },
    r: { initial: rough(), reaction: 1, source: ofFields(['a'], (a) => a), ode: 'exponential' },
  };
  // With no step given, each is short enough for positivity; one run is long enough to need that.
  const steps = [];
  for (const step of timeSteps(coupledFields(space, fields, { method }), { end: 1 }))
    if (steps.push(step) > 4) break;
  expect(steps.flatMap(({ warnings }) => warnings)).toEqual([]);
  for (const name of ['a', 'b']) {
    expect(least(steps.map((step) => least(step.fields[name])))).toBeGreaterThanOrEqual(
      method.name === 'afc' || method.limiter ? -1e-8 : 0,
    );
    expect(massOf(steps[4], name) / massOf(steps[0], name)).toBeCloseTo(1, 11);
  }
});

test('a step that is too long is told one that would do, also if it blows up', () => {
  const model = coupledFields(square([0, 5], 16), cancer(), { method: { name: 'low-order' } });
  const warningsAt = (step) => [...timeSteps(model, { end: step, step })][1].warnings;
  const [, advised] = /breaks the positivity condition.*A step of ([\d.]+) would/.exec(
    warningsAt(1.5).at(-1),
  );
  expect(warningsAt(Number(advised))).toEqual([]);
  const q = { initial: 1, diffusion: 1, source: ofFields(['q'], (q) => q * q) };
  expect(() => run(square([0, 1], 2), { q }, 'low-order', { end: 2, step: 2 })).toThrow(
    /blows up at t = 2.*A step of 0.18 would keep/,
  );
});

test('fields in tiny units are solved as well as others', () => {
  const decay = (unit) => ({ q: { initial: unit, reaction: ofFields(['q'], (q) => q / unit) } });
  const [plain, tiny] = [1, 1e-12].map(
    (unit) => run(square([0, 1], 2), decay(unit), 'fct', { end: 1, step: 0.5 })[2].u[0] / unit,
  );
  expect(tiny).toBeCloseTo(plain, 7);
});

test('a blow-up names the field and the time', () => {
  const fields = {
    calm: { initial: 1 },
    wild: { initial: 1, source: ofFields(['wild'], (q) => q * q) },
  };
  const attempt = () => run(square([0, 1], 2), fields, 'fct', { end: 2, step: 0.1 });
  expect(attempt).toThrow(BreakdownError);
  expect(attempt).toThrow(/The field wild blows up at t = (0\.9|1)\./);
});

describe('galerkin, with a field as a diffusion,', () => {
  const space = lagrangeSpace(intervalMesh({ cells: 40 }));
  const diffusion = ofFields(['n'], (n) => n);
  const initial = (x) => Math.max(0, 1 - 16 * (x - 0.5) ** 2);
  const clock = { end: 0.1, step: 0.1, scheme: 'backward-euler' };

  test.each([undefined, 'galerkin'])('takes no rounding error for a negative (ode: %s)', (ode) => {
    const fields = { n: { initial, reaction: 1, ode }, q: { initial: 1, diffusion } };
    const [start, end] = run(space, fields, 'galerkin', clock).map(({ fields }) => fields.n);
    expect(
      maxDifference(
        end,
        start.map((n) => n / 1.1),
      ),
    ).toBeLessThan(1e-12);
  });

  test('names a true undershoot, and its size', () => {
    expect(() =>
      run(space, { n: { initial, diffusion } }, 'galerkin', { end: 1e-3, step: 1e-3 }),
    ).toThrow(/diffusion is negative.*n falls to -0\.00\d+ in this step.*fct/);
  });
});

test('fieldNumbers counts taxis as a velocity', () => {
  const space = lagrangeSpace(intervalMesh({ cells: 10 }));
  const fields = {
    r: { initial: (x) => 3 * x, ode: 'exponential' },
    q: { initial: 1, diffusion: 0.1, velocity: [1], taxis: [{ field: 'r', sensitivity: 2 }] },
  };
  const [start] = timeSteps(coupledFields(space, fields), { end: 1 });
  expect(fieldNumbers(space, fields, start.fields)).toEqual({
    q: { peclet: expect.closeTo(3.5), reaction: 0, unresolved: 1 },
  });
});

test.each([
  [
    { q: { initial: 1, source: ofFields(['Q'], (q) => q) } },
    {},
    /fields.q.source cannot use "Q". Did you mean "q"/,
  ],
  [{ q: { initial: 1, taxis: [{ field: 'r', sensitivity: 1 }] } }, {}, /Unknown field "r"/],
  [{ q: { initial: 1, diffusion: 1, ode: 'galerkin' } }, {}, /takes no diffusion/],
  [{ q: { initial: ofFields(['q'], (q) => q) } }, {}, /initial cannot depend on fields/],
  [{ q: { initial: 1, source: ofSolution((u) => u) } }, {}, /Use ofFields/],
  [
    { q: { initial: 0, source: ofFields(['q'], (q) => 1 / q) } },
    {},
    /^fields.q.source is infinite where q = 0/,
  ],
  [{ q: { initial: 1, taxis: { field: 'q', sensitivity: 1 } } }, {}, /taxis must be a list/],
  [{ q: { initial: 1, source: ofFields('q', (q) => q) } }, {}, /needs a list of variables/],
  [undefined, {}, /fields must be given by name/],
  [{ t: { initial: 1 } }, {}, /cannot be named "t"/],
  [{ q: { initial: 1 } }, { scheme: 'tr-ab2' }, /no tr-ab2/],
  [{ q: { initial: 1 } }, { initial: 2 }, /"initial" has no use/],
  [{ q: { initial: 1 } }, { nonlinear: { solver: 'newton' } }, /cannot use the solver newton/],
])('bad input %# is refused before the first step', (fields, options, message) => {
  expect(() => timeSteps(coupledFields(square([0, 1], 2), fields), { end: 1, ...options })).toThrow(
    message,
  );
});
