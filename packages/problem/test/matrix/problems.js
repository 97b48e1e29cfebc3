// A manufactured problem for each combination. Its source and boundary data are derived here, apart
// from the product's own `source: manufactured`.
import { compile, parse } from '@fem/expression';
import { parseProblem } from '../../src/index.js';
import { meshFile, MESHES, SIDES } from './meshes.js';

/** What is crossed. The first value of each is the plainest. */
export const AXES = {
  mesh: Object.keys(MESHES),
  degree: [1, 2, 3, 4],
  boundary: ['dirichlet', 'neumann', 'robin', 'flux', 'periodic'],
  regions: ['none', 'smooth', 'jump'],
  form: ['convective', 'conservative'],
  diffusion: ['scalar', 'matrix', 'none'],
  reaction: ['some', 'none'],
  flow: ['oblique', 'along-x'],
  data: ['in-x', 'constant', 'in-t', 'in-u', 'file'],
  time: ['steady', 'default', 'backward-euler', 'fractional-step'],
};

/** False where no well-posed problem of this family has all the values of a combination. */
export function exists({ mesh, boundary, regions, diffusion, reaction, data, time }) {
  const is1D = mesh === 'interval';
  return !(
    (mesh === 'voronoi' && (regions !== 'none' || boundary === 'periodic')) ||
    (diffusion === 'none' && (['neumann', 'robin'].includes(boundary) || regions === 'jump')) ||
    (diffusion === 'matrix' && is1D) ||
    (boundary === 'periodic' && is1D && (reaction === 'none' || regions !== 'none')) ||
    (data === 'in-t' && time === 'steady') ||
    (data === 'file' && (regions !== 'none' || boundary === 'periodic'))
  );
}

/** True if the solution is a polynomial of the elements' degree, and linear in time. */
export const isPolynomial = ({ boundary, regions }) =>
  boundary !== 'periodic' && regions !== 'jump';

const NAMES = ['x', 'y', 'z'];
const END = 0.5;
/** With `regions: jump`, the diffusion across x = ½ is so many times larger in the east. */
const JUMP = 3;

// A function is a formula, `value`, with those of its derivatives along the axes, `slopes`.
const sum = (...terms) => `(${terms.filter((term) => term !== 0).join(' + ') || 0})`;
const times = (...factors) => (factors.includes(0) ? 0 : `(${factors.join(')*(')})`);
const constant = (value) => ({ value, slopes: [0, 0, 0] });
const plus = (f, g) => ({
  value: sum(f.value, g.value),
  slopes: NAMES.map((_, a) => sum(f.slopes[a], g.slopes[a])),
});
const product = (f, g) => ({
  value: times(f.value, g.value),
  slopes: NAMES.map((_, a) => sum(times(f.slopes[a], g.value), times(f.value, g.slopes[a]))),
});
const scaled = (factor, f) => product(constant(factor), f);
const along = (axis, value, slope) => ({
  value,
  slopes: NAMES.map((_, a) => (a === axis ? slope : 0)),
});

/** The last axis of a periodic problem has a wave where the others have their coordinate. */
function coordinate(axis, { boundary }, dimension) {
  const name = NAMES[axis];
  if (boundary !== 'periodic' || axis < dimension - 1)
    return { ramp: along(axis, name, 1), slope: constant(1) };
  const [sine, cosine] = ['sin', 'cos'].map((wave) => `${wave}(2*pi*${name})`);
  const height = dimension === 1 ? 0.4 : 0.08;
  return {
    ramp: along(axis, `0.5 + ${height}*${sine}`, `${2 * height}*pi*${cosine}`),
    slope: along(axis, `${2 * height}*pi*${cosine}`, `-${4 * height}*pi^2*${sine}`),
  };
}

/** The exact solution in the west or the east, with its gradient and its rate of change. */
function solutionOf(combination, coordinates, isEast) {
  const { degree, regions, time } = combination;
  const parts = coordinates.map(({ ramp, slope }, axis) => {
    const centred = plus(ramp, constant(-0.5));
    const weight = axis === 0 && isEast && regions === 'jump' ? 1 / JUMP : 1;
    // From degree 2 on it is curved, so that second derivatives count.
    const bend = degree > 1 ? 0.5 : 0;
    return {
      part: scaled(weight, plus(centred, scaled(bend, product(centred, centred)))),
      slope: scaled(weight, product(slope, plus(constant(1), scaled(2 * bend, centred)))),
    };
  });
  const shape = parts.map(({ part }) => part).reduce(plus, constant(2));
  const growth = time === 'steady' ? 1 : '1 + t/2';
  return {
    u: scaled(growth, shape),
    gradient: parts.map(({ slope }) => scaled(growth, slope)),
    rate: time === 'steady' ? 0 : times(0.5, shape.value),
  };
}

/** The coefficients in the west or the east. `u` is what stands for the solution in them. */
function coefficientsOf(combination, coordinates, isEast, u) {
  const { regions, diffusion, reaction, flow, data } = combination;
  const [x, y = x] = coordinates.map(({ ramp }) => ramp);
  const drift = constant(data === 'in-t' ? '0.5 + 2*t' : 1);
  const ramp = (base, rise, of) =>
    data === 'constant'
      ? constant(base + rise / 2)
      : product(drift, plus(constant(base), scaled(rise, of)));
  const inU = data === 'in-u' ? scaled(0.25, plus(constant(2), u)) : constant(1);
  const eastward = (rise) => scaled(isEast ? rise : 0, plus(x, constant(-0.5)));

  const smooth = plus(ramp(0.2, 0.4, x), eastward(regions === 'smooth' ? 2 : 0));
  const own = product(inU, smooth);
  const across = scaled(isEast && regions === 'jump' ? JUMP : 1, own);
  const skew = product(inU, ramp(0.05, 0.45, x));
  const entry = (a, b) => {
    if (diffusion === 'none') return constant(0);
    if (diffusion === 'scalar') return a === b ? across : constant(0);
    if (a === b) return a === 0 ? across : scaled(1.5, own);
    return a + b === 1 ? skew : constant(0);
  };
  const sideways = flow === 'oblique' ? [ramp(0.5, 0.5, y), constant(0.5)] : [];
  const velocity = [plus(ramp(0.5, 1, x), eastward(3)), ...sideways];
  return {
    diffusion: coordinates.map((_, a) => coordinates.map((_, b) => entry(a, b))),
    velocity: coordinates.map((_, a) => velocity[a] ?? constant(0)),
    reaction: reaction === 'none' ? constant(0) : product(inU, ramp(isEast ? 3 : 1, 1, y)),
    capacity: plus(ramp(1.5, 1, x), constant(isEast ? 2 : 0)),
  };
}

/** All formulas of the west or the east. */
function halfOf(combination, isEast) {
  const { dimension } = MESHES[combination.mesh];
  const axes = [0, 1, 2].slice(0, dimension);
  const coordinates = axes.map((axis) => coordinate(axis, combination, dimension));
  const { u, gradient, rate } = solutionOf(combination, coordinates, isEast);
  const exact = coefficientsOf(combination, coordinates, isEast, u);
  const given = coefficientsOf(combination, coordinates, isEast, constant('u'));
  const diffusive = exact.diffusion.map((row) =>
    row.map((entry, b) => product(entry, gradient[b])).reduce(plus),
  );
  const convection = exact.velocity.map((b, a) =>
    combination.form === 'conservative'
      ? product(b, u).slopes[a]
      : times(b.value, gradient[a].value),
  );
  const source = sum(
    times(exact.capacity.value, rate),
    ...diffusive.map(({ slopes }, a) => times(-1, slopes[a])),
    ...convection,
    times(exact.reaction.value, u.value),
    shortfall(combination, u.value),
  );
  return { u: u.value, given, source, diffusive, velocity: exact.velocity };
}

/** With data in u: a term that is zero for the exact solution alone. */
const shortfall = ({ data }, exact) => (data === 'in-u' ? `0.5*(${exact} - u)` : 0);

function conditionOn(combination, axis, sign, everywhere) {
  const { boundary, diffusion, mesh } = combination;
  const u = everywhere((half) => half.u);
  const isInflow = sign < 0;
  const inflow = everywhere(({ diffusive }) => times(sign, diffusive[axis].value));
  if (boundary === 'periodic' && axis === MESHES[mesh].dimension - 1)
    return isInflow ? { periodic: SIDES[axis][1] } : undefined;
  if (boundary === 'flux' && isInflow) {
    const carried = everywhere((half) => times(half.velocity[axis].value, half.u));
    return { flux: sum(inflow, carried, shortfall(combination, u)) };
  }
  if (diffusion === 'none') return isInflow ? { dirichlet: u } : undefined;
  const isHeld = axis === 0 && isInflow !== (boundary === 'flux');
  if (boundary === 'dirichlet' || isHeld) return { dirichlet: u };
  if (boundary !== 'robin') return { neumann: sum(inflow, shortfall(combination, u)) };
  const coefficient = { constant: 2, 'in-u': '1 + u/2', 'in-t': '1 + 2*t' }[combination.data];
  const atExact = String(coefficient ?? '1 + x').replace('u', u);
  return { robin: { coefficient: coefficient ?? '1 + x', value: `${u} + ${inflow}/(${atExact})` } };
}

const files = new Map();

/** The problem of a combination, for a row, on a mesh with n cells along each axis. */
export function problemOf(combination, row, n, probes) {
  const { method, isExplicit, isAsymptotic, mayStall } = row;
  const { mesh, degree, regions, form, diffusion, reaction, data, time } = combination;
  const { dimension, keys } = MESHES[mesh];
  const halves = (regions === 'none' ? [false] : [false, true]).map((isEast) =>
    // A linear solution solves the problem without diffusion too, so its expansion is exact.
    halfOf(isAsymptotic ? { ...combination, degree: 1 } : combination, isEast),
  );
  const everywhere = (formulaOf) => {
    const [west, east = west] = halves.map(formulaOf);
    return west === east ? `(${west})` : `(x > 0.5 ? ${east} : ${west})`;
  };

  // Coefficients are linear in space, so point data hold them exactly.
  const fields = {};
  const written = ({ value }) => {
    if (data !== 'file' || !/[xy]/.test(value)) return value;
    const name = `field${Object.keys(fields).length}`;
    fields[name] = value;
    return { file: 'mesh.msh', name };
  };
  const [west, east] = halves.map(({ given, source }) => ({
    diffusion:
      diffusion === 'matrix'
        ? given.diffusion.map((row) => row.map(written))
        : written(given.diffusion[0][0]),
    velocity: given.velocity.map(written),
    reaction: reaction === 'none' ? 0 : written(given.reaction),
    capacity: written(given.capacity),
    source,
  }));
  const readFile = () => {
    const key = JSON.stringify([mesh, n, fields]);
    const compiled = Object.entries(fields).map(([name, text]) => [
      name,
      compile(parse(text), NAMES),
    ]);
    if (!files.has(key)) files.set(key, meshFile(mesh, n, Object.fromEntries(compiled)));
    return files.get(key);
  };

  const exact = everywhere((half) => half.u);
  const problem = {
    mesh: { file: 'mesh.msh', ...keys?.(n) },
    equation: { ...west, form },
    regions: east && [{ in: 'east', ...east }],
    boundary: SIDES.slice(0, dimension).flatMap((pair, axis) =>
      pair.flatMap((on, end) => {
        const condition = conditionOn(combination, axis, 2 * end - 1, everywhere);
        return condition ? [{ on, ...condition }] : [];
      }),
    ),
    element: { degree },
    method,
    nonlinear: isExplicit ? undefined : { maxIterations: mayStall ? 40 : 1000 },
    probes,
  };
  if (time !== 'steady') {
    problem.time = {
      initial: exact.replaceAll('t/2', '0'),
      end: END,
      step: isExplicit ? undefined : END / Math.max(2, n / 2),
      scheme: time === 'default' ? undefined : time,
    };
  }
  const solution = compile(parse(exact), ['t', ...NAMES]);
  // The way through JSON drops the keys that are undefined.
  let parsed;
  return {
    parse: () => (parsed ??= parseProblem(JSON.parse(JSON.stringify(problem)), { readFile })),
    exactAt: (point) => solution(END, ...point),
  };
}
