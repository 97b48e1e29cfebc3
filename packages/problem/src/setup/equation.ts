import type { BoundaryCondition, Equation, Field } from '@fem/assembly';
import { findBoundary, findRegion, type Mesh } from '@fem/mesh';
import { lagrangeSpace, MAX_LAGRANGE_DEGREE, type PeriodicPair, type Space } from '@fem/spaces';
import type { Path } from '../file/source.js';
import type { Problem } from '../problem.js';
import type { BoundarySpec } from '../schema/equation.js';
import { CoefficientMaker } from './coefficients.js';
import type { ProblemFiles } from './files.js';
import { withManufacturedSources } from './manufactured.js';

/** Looks every group up here, where an unknown one can be given its line. */
function checkGroups({ spec, source }: Problem, mesh: Mesh, owner: Path): void {
  spec.regions.forEach((region, r) => {
    source.at([...owner, 'regions', r, 'in'], () =>
      [region.in].flat().forEach((group) => findRegion(mesh, group)),
    );
  });
  spec.boundary.forEach((entry, e) => {
    for (const key of ['on', 'periodic'] as const) {
      source.at([...owner, 'boundary', e, key], () =>
        [entry[key] ?? []].flat().forEach((group) => findBoundary(mesh, group)),
      );
    }
  });
}

/** `owner` is where the keys `regions` and `boundary` lie: in a system, under a field. */
export function problemSpace(problem: Problem, mesh: Mesh, owner: Path = []): Space {
  const { spec, source } = problem;
  checkGroups(problem, mesh, owner);
  const periodic = spec.boundary.flatMap(({ on, where, periodic: partner }, e): PeriodicPair[] => {
    if (partner === undefined) return [];
    if (!Array.isArray(on) && !where) return [[on, partner]];
    throw source.error(
      [...owner, 'boundary', e],
      'periodic joins one whole side to another, so it takes no list and no "where".',
    );
  });
  const first = spec.boundary.findIndex((entry) => entry.periodic !== undefined);
  // Above that a method has its own basis, and needs of this space only that it follows curves.
  const degree = spec.element.degree > MAX_LAGRANGE_DEGREE ? 2 : Math.max(1, spec.element.degree);
  return source.at(first < 0 ? ['mesh'] : [...owner, 'boundary', first], () =>
    lagrangeSpace(mesh, { degree, periodic }),
  );
}

export function toCondition(
  entry: BoundarySpec,
  path: Path,
  maker: CoefficientMaker,
): BoundaryCondition[] {
  const place = {
    on: entry.on,
    where: entry.where && maker.scalar(entry.where, [...path, 'where']),
  };
  if (entry.robin) {
    const [coefficient, value] = (['coefficient', 'value'] as const).map((key) =>
      maker.scalar(entry.robin![key], [...path, 'robin', key]),
    );
    return [{ ...place, robin: { coefficient, value } }];
  }
  return (['dirichlet', 'neumann', 'flux'] as const).flatMap((kind) =>
    entry[kind]
      ? [
          {
            ...place,
            [kind]: maker.scalar(entry[kind], [...path, kind]),
          } as unknown as BoundaryCondition,
        ]
      : [],
  );
}

export function problemEquation(
  problem: Problem,
  mesh: Mesh,
  files: ProblemFiles,
): { equation: Equation; initial?: Field; warnings: string[] } {
  const { spec } = problem;
  const maker = new CoefficientMaker(mesh, problem, files);
  const [base, ...regions] = withManufacturedSources(problem, mesh);
  const equation = {
    ...maker.coefficients(base, ['equation']),
    form: spec.equation.form,
    quadrature: spec.element.quadrature,
    regions: regions.map((region, r) => ({
      in: spec.regions[r].in,
      ...maker.coefficients(region, ['regions', r]),
    })),
    boundary: spec.boundary.flatMap((entry, e) => toCondition(entry, ['boundary', e], maker)),
  };
  const initial = spec.time && maker.scalar(spec.time.initial, ['time', 'initial']);
  return { equation, initial, warnings: maker.warnings };
}
