import { FemError } from '@fem/core';
import { seededRandom } from '@fem/testing';
import { describe, expect, test } from 'vitest';
import { check, parseProblem, solve } from '../src/index.js';

const MESH = 'mesh: { rectangle: { cells: 2 } }\n';
const HELD = 'boundary: [{ on: all, dirichlet: 0 }]\n';

function failureOf(text, set) {
  try {
    solve(parseProblem(text, { name: 'p.yaml', set }));
  } catch (error) {
    expect(error).toBeInstanceOf(FemError);
    expect(error.message).not.toContain('\n');
    return error;
  }
  throw new Error('The problem was accepted.');
}

describe('a fault names its line, its key and its cause', () => {
  test.each([
    [
      'equation:\n  difusion: 1',
      /line 3: equation.difusion: Unknown key "difusion". Did you mean "diffusion"/,
    ],
    ['Equation: {}', /line 2: Equation: .*Did you mean "equation"/],
    ['equation:\n  source: sin(x', /line 3: equation.source: In the formula "sin\(x"/],
    ['equation: { source: 2*eps }', /equation.source: .*eps/],
    ['equation:\n  source:', /line 3: equation.source: Expected .* but found nothing/],
    [
      'equation: { velocity: [1, 0, 0] }',
      /equation.velocity: Expected a list of 2, since the mesh is 2D/,
    ],
    ['equation: { velocity: [1, u] }', /equation.velocity\[1\]: .*"u"/],
    ['equation: { diffusion: [[1, 0]] }', /equation.diffusion: Expected 2 rows/],
    ['equation:\n  diffusion: x - 0.5', /line 3: equation.diffusion is negative \(.*\) at \(/],
    [
      'equation:\n  diffusion: 1\n  source: log(x - 2)',
      /line 4: equation.source is not a number \(NaN\) at \(/,
    ],
    ['equation: { capacity: 0 }', /equation.capacity: The capacity must be positive/],
    ['equation: { source: manufactured }', /"exact", which is missing/],
    ['equation: { source: { file: a.vtu, nme: f } }', /equation.source.nme: .*Did you mean "name"/],
    [
      'boundary:\n  - { on: left, dirichlet: 0 }\n  - { on: [top, rihgt], neumann: 1 }',
      /line 4: boundary\[1\].on: .*Did you mean "right"/,
    ],
    [
      'boundary: [{ on: left, dirichlet: 0, neumann: 1 }]',
      /Exactly one of .* found dirichlet and neumann/,
    ],
    [
      'boundary: [{ on: left, robin: { value: 1 } }]',
      /boundary\[0\].robin.coefficient: This key is missing/,
    ],
    ['boundary: [{ on: left, dirichlet: 1/x }]', /boundary\[0\].dirichlet is infinite at \(0, /],
    ['boundary: [{ on: left, periodic: top }]', /boundary\[0\]: .*cannot be periodic/],
    ['regions: [{ in: wire, diffusion: 1 }]', /regions\[0\].in: /],
    ['probes: [[0.5, 0.5], [2, 0]]', /probes\[1\]: The point \(2, 0\) lies outside the mesh/],
    ['probes: [[0.5]]', /probes\[0\]: Expected a point with 2 coordinates/],
    ['lines: [{ name: a, from: [2, 2], to: [3, 3] }]', /lines\[0\]: The line "a" lies outside/],
    ['parameters: { pi: 3 }', /parameters.pi: "pi" already has a meaning/],
    ['parameters: { a: b, b: 1 }', /parameters.a: /],
    ['element: { degree: 0 }', /only raviart-thomas has degree 0/],
    ['element: { degree: 1.5 }', /element.degree: Expected a whole number/],
    ['method: supgg', /method: Unknown value "supgg". Did you mean "supg"/],
    ['method: { name: afc, limiter: bkj }', /method.limiter: .*Did you mean "bjk"/],
    ['method: { name: afc, gamma: 2 }', /"gamma" is an option of limiter: bjk only/],
    [
      'method: { name: galerkin, limiter: muas }',
      /"limiter" is not an option of galerkin, but of afc/,
    ],
    ['method: { name: supg, tau: standrd }', /method.tau: .*Did you mean "standard"/],
    [
      'method: afc\nelement: { degree: 2 }',
      /line 2: method: afc needs degree 1, not 2. These methods can solve this problem: galerkin, supg/,
    ],
    ['nonlinear: { solver: auto, depth: 5 }', /nonlinear: depth is an option of solver: anderson/],
    ['mesh: {}', /line 2: The key "mesh" is given twice/],
    ['---\nmethod: supg', /second document/],
  ])('%s', (text, message) => {
    const error = failureOf(MESH + text);
    expect(error.message).toMatch(message);
    expect(error.message).toMatch(/^p\.yaml, line \d/);
    expect(error.isBadInput).toBe(true);
  });
});

describe("YAML's traps are explained", () => {
  test.each([
    ['equation:\n  source: x < 0.5 ? 1 : 0', /put the formula in quotes/],
    ['boundary: [{ on: all, dirichlet: x < 0.5 ? 1 : 0 }]', /put the formula in quotes/],
    ['equation:\n  velocity: [x < 0.5 ? 1 : 0, 1]', /put the formula in quotes/],
    ['equation:\n  velocity: [max(0, x), 1]', /splits at every comma/],
    ['equation: { source: max(0, x) }', /splits at every comma/],
    ['equation:\n\tdiffusion: 1', /tab/],
    ['equation:\n  diffusion: 0,5', /decimal/],
    ['equation: { diffusion: 0,5 }', /decimal comma/],
    ['equation:\n  velocity: [0,5, 1]', /decimal comma/],
    ['equation:\n  diffusion:1', /space after the ":"/],
    ['equation:\n  diffusion = 1', /not "="/],
    ['method: “supg”', /curly quotes/],
    ['```', /Markdown fence/],
    ['parameters:\u00a0{ a: 1 }\nmethod: supg', /non-breaking/],
  ])('%s', (text, message) => {
    expect(failureOf(MESH + text).message).toMatch(message);
  });
});

describe('limits are enforced at once', () => {
  const laughs = Array.from(
    { length: 30 },
    (_, k) => `a${k + 1}: &a${k + 1} [*a${k}, *a${k}, *a${k}]`,
  ).join('\n');
  test.each([
    ['nested lists', `probes: ${'['.repeat(100_000)}`],
    ['aliases', `a0: &a0 [1]\n${laughs}`],
    ['length', `# ${'x'.repeat(3_000_000)}`],
    ['cells', 'mesh: { box: { cells: 100000 } }'],
    ['refinement', 'mesh: { rectangle: { cells: 2 }, refine: 25 }'],
  ])('%s', (_, text) => {
    expect(failureOf(text).code).toBe('limit-exceeded');
  });
});

test.each([
  [['equation.difusion=1'], /^--set: equation.difusion: .*Did you mean "diffusion"/],
  [['parameters.esp=1'], /no parameter "esp". Did you mean "eps"/],
  [['boundary.5.dirichlet=1'], /no position in a list of 1/],
  [['__proto__.polluted=1'], /key.path=value/],
  [['method'], /key.path=value/],
])('--set %s is refused', (set, message) => {
  expect(failureOf(`${MESH}${HELD}parameters: { eps: 1 }`, set).message).toMatch(message);
});

test.each([
  ['nothing but a source', `${MESH}${HELD}equation: { source: 1 }`, 'singular', /singular/],
  [
    'a source with no way out',
    `${MESH}equation: { diffusion: 1, source: 1 }`,
    'incompatible-data',
    /incompatible/,
  ],
  [
    'the same with afc',
    `${MESH}equation: { diffusion: 1, source: 1 }\nmethod: afc`,
    'incompatible-data',
    /incompatible/,
  ],
])('%s is singular', (_, text, code, message) => {
  expect(failureOf(text)).toMatchObject({
    code,
    isBadInput: false,
    message: expect.stringMatching(message),
  });
});

test('a formula cannot run code', () => {
  for (const source of [
    'globalThis.hit = 1',
    'constructor.constructor("hit = 1")()',
    '1); hit = 1; (1',
    '`${hit = 1}`',
  ]) {
    expect(failureOf({ mesh: { interval: {} }, equation: { source } }).code).toBe(
      'invalid-expression',
    );
  }
  expect(globalThis.hit).toBeUndefined();
});

test('mutated problem files are valid or get a clean error', () => {
  const original = `parameters: { eps: &e 1e-2, n: 2 }
mesh: { rectangle: { x: [0, 1], cells: [n, 2], shape: quad } }
equation:
  diffusion: [[eps, 0], [0, *e]]
  velocity: ["max(0, y)", 1]
  source: manufactured
exact: x*y
boundary:
  - { on: [left, top], where: y > 0.1, robin: { coefficient: 1, value: u } }
  - { on: bottom, dirichlet: 0 }
method: { name: afc, limiter: bjk, gamma: 2 }
lines: [{ name: cut, from: [0, 0], to: [1, 1], points: 3 }]
`;
  const pieces = [
    ...'[]{},:-?&*!|>#"\'\t\n ',
    'null',
    '.nan',
    '<<',
    '*e',
    '-1',
    'true',
    '__proto__',
    '\u0000',
  ];
  const random = seededRandom(4);
  const pick = (count) => Math.floor(random() * count);
  let accepted = 0;
  for (let round = 0; round < 800; round++) {
    const at = pick(original.length);
    const text =
      original.slice(0, at) +
      (round % 4 ? pieces[pick(pieces.length)] : '') +
      original.slice(at + pick(6));
    try {
      check(text);
      accepted++;
    } catch (error) {
      expect(error, text).toBeInstanceOf(FemError);
    }
  }
  expect(accepted).toBeGreaterThan(10);
});

test.each([
  'equation: { velocity: [0,1], difusion: 1 }',
  'probes: [[0,0], [2,0]]',
  'equation:\n  source: max(0,1) + q',
])('%s has no decimal comma', (text) => {
  expect(failureOf(MESH + text).message).not.toMatch(/decimal comma/);
});

test.each([
  ['equation:\n  difusion: 1', ['equation', 'difusion'], /^Unknown key/],
  ['equation:\n  velocity: [1, sqrt(-x - 1)]', ['equation', 'velocity', 1], /^equation.velocity/],
  ['equation: { diffusion: 1 }\nexact: log(-1 - x)', ['exact'], /^exact/],
  [
    'time: { end: 1, step: 0.5 }\nboundary: [{ on: all, dirichlet: log(0.7 - t) }]',
    ['boundary', 0, 'dirichlet'],
    /^boundary/,
  ],
  [
    'time: { end: 1 }\nfields: { a: { initial: 1, source: log(-a) } }',
    ['fields', 'a', 'source'],
    /^fields/,
  ],
])('the error for %j has its path, line and reason', (text, path, reason) => {
  expect(failureOf(MESH + text)).toMatchObject({
    path,
    line: 3,
    reason: expect.stringMatching(reason),
  });
});

test('a problem that is already parsed takes no settings', () => {
  expect(() => parseProblem(parseProblem(MESH), { set: ['method=supg'] })).toThrow(/already is/);
});

test.each(['galerkin', 'afc', 'sold', 'mizukami-hughes'])(
  '%s names a source that nothing takes up',
  (method) => {
    const problem = { mesh: { rectangle: { cells: 4 } }, equation: { diffusion: 1, source: 1 } };
    const code = expect.objectContaining({ code: 'incompatible-data' });
    expect(() => solve({ ...problem, method })).toThrow(code);
  },
);
