import type { Errors } from '@fem/assembly';
import { checkKeys, FemError } from '@fem/core';
import { constant, multiply } from '@fem/expression';
import { MAX_CELLS } from '@fem/mesh';
import { parseProblem, type ProblemInput } from './problem.js';
import type { Report } from './report/report.js';
import { extrapolate, type Extrapolation } from './report/richardson.js';
import type { MeshSpec } from './schema/mesh.js';
import type { ProblemSpec } from './schema/problem.js';
import type { SolveOptions } from './setup/solver-options.js';
import { solve } from './solve.js';
import type { FieldReport } from './systems/results.js';

/** A report on one mesh of a study, with the orders that its errors show against the one before. */
export interface Level extends Report {
  readonly orders?: Readonly<Record<keyof Errors, number | null>>;
}

/** What `converge` found: each level of refinement, and the extrapolated values. */
export interface Study {
  readonly levels: readonly Level[];
  /** By the report's own keys, such as `integral`, `probes[0]` and `fluxes.outlet`. */
  readonly richardson: Readonly<Record<string, Extrapolation>>;
  /** False if a level did not converge; the study ends there. */
  readonly converged: boolean;
  readonly warnings: readonly string[];
}

/** The mesh with cells half as large. An even grid or a Voronoi mesh is generated again, to keep its pattern. */
function finer(coarse: MeshSpec, dimension: number): MeshSpec {
  const { agglomerate, voronoi } = coarse;
  const mesh = agglomerate
    ? { ...coarse, agglomerate: { cells: agglomerate.cells * 2 ** dimension } }
    : coarse;
  if (voronoi) return { ...mesh, voronoi: { ...voronoi, cells: voronoi.cells * 2 ** dimension } };
  const lines = mesh['streamline-mesh'];
  if (lines) {
    // Halved edges would stay on the chords of the coarse mesh, and not come nearer to the flow.
    const [spacing, step] = [lines.spacing, lines.step].map(
      (size) => size && multiply(constant(0.5), size),
    );
    return { ...mesh, 'streamline-mesh': { ...lines, spacing: spacing!, step } };
  }
  for (const kind of ['rectangle', 'box'] as const) {
    const grid: Partial<NonNullable<MeshSpec['box' | 'rectangle']>> & { z?: number[] } =
      mesh[kind] ?? {};
    const { x, y, z, cells } = grid;
    if (cells === undefined || [x, y, z].some((axis) => axis && axis.length > 2)) continue;
    return {
      ...mesh,
      [kind]: { ...grid, cells: Array.isArray(cells) ? cells.map((n) => 2 * n) : 2 * cells },
    };
  }
  return { ...mesh, refine: mesh.refine + 1 };
}

/** Steps half as long as those that the last level took, unless they are under step control. */
function finerInTime(time: ProblemSpec['time'], { steps = 1 }: Report): ProblemSpec['time'] {
  if (!time || time.tolerance || time.scheme === 'tr-ab2') return time;
  return { ...time, step: (time.step ?? time.end / steps) / 2 };
}

function ordersBetween(coarse: Errors, fine: Errors): Level['orders'] {
  const order = (key: keyof Errors): number | null => {
    const value = Math.log2(coarse[key] / fine[key]);
    return Number.isFinite(value) ? value : null;
  };
  return { l2: order('l2'), h1Semi: order('h1Semi'), maxNodal: order('maxNodal') };
}

/** The scalar results of a report, in groups that share a unit. */
function quantitiesOf({
  min,
  max,
  integral,
  norms,
  probes,
  fluxes,
  means,
}: FieldReport): [string, number][][] {
  const under = (prefix: string, values: Readonly<Record<string, number>>): [string, number][] =>
    Object.entries(values).map(([name, value]) => [`${prefix}.${name}`, value]);
  return [
    [
      ['min', min],
      ['max', max],
      ...probes.map((value, p): [string, number] => [`probes[${p}]`, value]),
      ...under('means.boundaries', means.boundaries),
      ...under('means.regions', means.regions),
    ],
    [['integral', integral]],
    [['norms.l2', norms.l2]],
    [['norms.h1Semi', norms.h1Semi]],
    under('fluxes', fluxes),
  ];
}

function allQuantities(report: Report): [string, number][][] {
  if (!report.fields) return quantitiesOf(report);
  return Object.entries(report.fields).flatMap(([field, own]) =>
    quantitiesOf(own).map((group) =>
      group.map(([name, value]): [string, number] => [`fields.${field}.${name}`, value]),
    ),
  );
}

function extrapolateAll(reports: readonly Report[]): Study['richardson'] {
  if (reports.length < 2) return {};
  const tables = reports.map((report) => new Map(allQuantities(report).flat()));
  const finest = reports[reports.length - 1];
  // Integrals converge with twice the degree; with only two meshes, assume the order of point values.
  const expected = Math.max(finest.degree + 1, reports.length > 2 ? 2 * finest.degree : 0);
  const isIterated = reports.some(({ iterations }) => iterations > 0);
  const entries = allQuantities(finest).flatMap((group) => {
    const size = group.reduce((most, [, value]) => Math.max(most, Math.abs(value)), 0);
    return group.map(([name]) => [
      name,
      extrapolate(
        tables.map((table) => table.get(name)!),
        { expected, size, isIterated },
      ),
    ]);
  });
  return Object.fromEntries(entries);
}

/** The options of `converge`. */
export interface ConvergeOptions extends Omit<SolveOptions, 'resume' | 'onMesh'> {
  /** How many meshes. Default 4. */
  readonly levels?: number;
}

/** Solves a problem on `levels` meshes: its own, and then each with cells half as large. */
export function converge(input: ProblemInput, options: ConvergeOptions = {}): Study {
  checkKeys(options, ['levels', 'threads', 'onProgress', 'signal'], 'converge');
  const { levels: count = 4, ...solveOptions } = options;
  if (!Number.isInteger(count) || count < 2)
    throw new FemError(
      'invalid-input',
      `A study needs a whole number of levels, at least 2; not ${count}.`,
    );
  let problem = parseProblem(input);
  if (!problem.hasMesh)
    throw new FemError(
      'unsupported',
      'A system of ODEs has no mesh to refine. Halve time.step instead.',
    );
  if (problem.spec.adapt) {
    const advice = 'Remove the key, or see the list "adapt" in the report of a solve';
    throw problem.source.error(
      ['adapt'],
      `A study refines the mesh evenly. ${advice}.`,
      'unsupported',
    );
  }
  const levels: Level[] = [];
  while (levels.length < count && levels.at(-1)?.converged !== false) {
    const { report, method } = solve(problem, solveOptions);
    const finest = report.mesh.cells * 2 ** (report.mesh.dimension * (count - 1 - levels.length));
    if (finest > MAX_CELLS) {
      throw new FemError(
        'limit-exceeded',
        `Level ${count} would have ${finest.toPrecision(3)} cells; the limit is ${MAX_CELLS}. Ask for fewer levels.`,
      );
    }
    const before = levels.at(-1)?.errors;
    levels.push({
      ...report,
      orders: before && report.errors && ordersBetween(before, report.errors),
    });
    // Orders mean nothing across a change of method, so what `auto` took on the first mesh stays.
    problem = problem.with({
      mesh: finer(problem.spec.mesh, report.mesh.dimension),
      time: finerInTime(problem.spec.time, report),
      method,
    });
  }
  return {
    levels,
    richardson: extrapolateAll(levels.filter((level) => level.converged)),
    converged: levels.every((level) => level.converged),
    warnings: [...new Set(levels.flatMap((level) => level.warnings))],
  };
}
