import { adaptiveCases } from './adaptive-cases.js';
import { dgCases } from './dg-cases.js';
import { systemCases } from './system-cases.js';
import { transientCases } from './transient-cases.js';

/** A problem on the unit square or cube, with Dirichlet data all round, that every code can state. */
export interface LinearProblem {
  /** Cells along each side. */
  readonly cells: number;
  readonly unstructured?: boolean;
  readonly degree: number;
  readonly diffusion: number;
  /** Formulas that all three languages read alike. */
  readonly velocity: readonly string[];
  /** The degree of the velocity, from which FreeFEM's rule is chosen. */
  readonly velocityDegree: number;
  readonly dirichlet: string;
  /** The SUPG parameter; Galerkin without it. */
  readonly tau?: number;
  /** True if that number is what fem's default rule gives, so that fem must work it out itself. */
  readonly isStandardTau?: boolean;
}

export type Case = {
  readonly name: string;
  /** An earlier case, and whose run of it, to set this one beside. */
  readonly beside?: { readonly name: string; readonly code: 'fem' | 'FreeFEM' };
} & (
  | { readonly linear: LinearProblem }
  /** With `rotation`, FreeFEM runs its plain Galerkin scheme on the same problem: no answer to agree with. */
  | { readonly problem: object; readonly rotation?: Rotation }
  /** With `script`, FreeFEM solves the same discrete problem. */
  | { readonly problem: object; readonly script: Script }
  /** The problem gets the mesh that another ends with. Making that is not timed. */
  | { readonly problem: object; readonly onLastMeshOf: object }
);

/** A file of peers/, and the definitions of its macros. */
export interface Script {
  readonly file: string;
  readonly macros: object;
}

export interface Rotation {
  readonly cells: number;
  readonly steps: number;
  readonly step: number;
}

const SKEW = [0.5, -Math.sqrt(0.75)];
const STEP = '(x < 1) and (y > 0.7)';

function interiorLayer(cells: number, degree: number): LinearProblem {
  const diffusion = 1e-8;
  // Every cell of this mesh has the same length along the flow.
  const length = 1 / (cells * (SKEW[0] - SKEW[1]) * degree);
  const tau = length / 2 - diffusion;
  return {
    cells,
    degree,
    diffusion,
    velocity: SKEW.map(String),
    velocityDegree: 0,
    dirichlet: STEP,
    tau,
    isStandardTau: true,
  };
}

/** The double-glazing problem of Elman, Silvester and Wathen, moved to the unit square. */
function recirculating(cells: number): LinearProblem {
  const velocity = ['2*(2*y - 1)*(1 - (2*x - 1)^2)', '-2*(2*x - 1)*(1 - (2*y - 1)^2)'];
  return {
    cells,
    degree: 1,
    diffusion: 1 / 400,
    velocity,
    velocityDegree: 3,
    dirichlet: '(x > 0.999999)',
  };
}

function cube(cells: number, isConvective: boolean): LinearProblem {
  const common = {
    cells,
    degree: 1,
    velocityDegree: 0,
    dirichlet: '(x < 0.000001) and (y > 0.305) and (z > 0.305)',
  };
  return isConvective
    ? { ...common, diffusion: 1e-8, velocity: ['1', '0.6', '0.3'], tau: 0.5 / cells }
    : { ...common, diffusion: 1, velocity: ['0', '0', '0'] };
}

function afc(cells: number, limiter: string, equation: object, boundary: object): object {
  return {
    mesh: { rectangle: { cells } },
    equation: { diffusion: 1e-8, velocity: SKEW, ...equation },
    boundary: [{ on: 'all', ...boundary }],
    method: { name: 'afc', limiter },
  };
}

/** All the cases. `scale` multiplies the cells along each side. */
export function speedCases(scale: number): Case[] {
  const n = (cells: number): number => Math.max(4, Math.round(scale * cells));
  const supg = { name: 'layer', code: 'FreeFEM' } as const;
  const layer = (cells: number, limiter: string): object =>
    afc(n(cells), limiter, {}, { dirichlet: STEP });
  const turning = { velocity: ['-y', 'x'] };
  const inflow = (dirichlet: string): object => ({ on: ['bottom', 'right'], dirichlet });
  const band = 'x > 0.15 and x < 0.45';
  const sold = { ...layer(256, ''), method: { name: 'sold', variant: 'klr02-2' } };
  const reaction = {
    mesh: { rectangle: { cells: n(512) } },
    equation: { diffusion: 1e-7, reaction: 1, source: 1 },
    boundary: [{ on: 'all', dirichlet: 0 }],
  };
  return [
    { name: 'layer', linear: interiorLayer(n(1024), 1) },
    { name: 'recirculating', linear: recirculating(n(1024)) },
    { name: 'layer-p2', linear: interiorLayer(n(512), 2) },
    {
      name: 'layer-gmsh',
      linear: { ...interiorLayer(n(680), 1), unstructured: true, isStandardTau: false },
    },
    { name: 'muas-layer', problem: layer(1024, 'muas'), beside: supg },
    { name: 'kuzmin-layer', problem: layer(1024, 'kuzmin'), beside: supg },
    {
      name: 'muas-uniform-source',
      problem: afc(n(1024), 'muas', { source: 1, velocity: [1, 0] }, { dirichlet: 0 }),
      beside: supg,
    },
    {
      name: 'muas-source',
      problem: afc(n(1024), 'muas', { source: 'sin(pi*x)*sin(pi*y)' }, { dirichlet: 0 }),
      beside: supg,
    },
    { name: 'muas-turning', problem: afc(n(1024), 'muas', turning, inflow(band)), beside: supg },
    {
      name: 'muas-turning-hump',
      problem: afc(
        n(1024),
        'muas',
        turning,
        inflow(`x > 0.55 and x < 0.85 ? cos(10*pi*(x - 0.7)/3)^2 : ${band}`),
      ),
      beside: supg,
    },
    { name: 'muas-256', problem: layer(256, 'muas') },
    { name: 'bjk-256', problem: layer(256, 'bjk'), beside: { name: 'muas-256', code: 'fem' } },
    {
      name: 'sold-refactorising',
      problem: { ...sold, nonlinear: { solver: 'fixed-point', matrix: 'updated' } },
    },
    { name: 'sold', problem: sold, beside: { name: 'sold-refactorising', code: 'fem' } },
    { name: 'reaction-galerkin', problem: { ...reaction, method: 'galerkin' } },
    {
      name: 'reaction-bounded',
      problem: { ...reaction, method: { name: 'bound-preserving', bounds: [0, 1] } },
      beside: { name: 'reaction-galerkin', code: 'fem' },
    },
    ...transientCases(n),
    ...systemCases(n),
    ...dgCases(n),
    ...adaptiveCases(n),
    ...[false, true].flatMap((isConvective): Case[] => {
      const name = isConvective ? 'cube-convective' : 'cube-diffusive';
      return [
        { name: `${name}-tenth`, linear: cube(n(46), isConvective) },
        {
          name,
          linear: cube(n(100), isConvective),
          beside: { name: `${name}-tenth`, code: 'fem' },
        },
      ];
    }),
  ];
}

/** The problem file that states a linear problem for fem. */
export function problemFile(linear: LinearProblem, meshFile?: string): object {
  const { cells, degree, diffusion, velocity, dirichlet, tau, isStandardTau } = linear;
  return {
    mesh: meshFile
      ? { file: meshFile }
      : { [velocity.length === 2 ? 'rectangle' : 'box']: { cells } },
    equation: { diffusion, velocity },
    boundary: [{ on: 'all', dirichlet }],
    element: { degree },
    method:
      tau === undefined ? 'galerkin' : { name: 'supg', tau: isStandardTau ? 'standard' : tau },
  };
}
