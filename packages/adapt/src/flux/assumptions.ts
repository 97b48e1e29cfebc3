import { forEachCell, measureDivergence } from '@fem/assembly';
import type { Field, Model } from '@fem/assembly';
import { AXES, derivativeOf, kindOn, sample, withOnly } from '@fem/assembly/parts';
import { cellDiameter } from '@fem/mesh';
import { forEachDirichletError } from './dirichlet-error.js';
import { hasUnseenSource } from './unseen-source.js';

/** What rounding and differences leave of div b, as a part of its terms and of |b|/h. */
const POINT_SLACK = 1e-6;
const SIZE_SLACK = 1e-10;
/** What quadrature leaves of the weak divergence, as a part of the flow. */
const WEAK_SLACK = 1e-3;

/** The value of some fields, if they are all the same constant. */
function sharedConstant(fields: readonly Field[]): number | undefined {
  const { constant } = fields[0];
  return fields.every((field) => field.constant === constant) ? constant : undefined;
}

/** Looks at div b inside the cells, and then weakly, which sees jumps between them. */
function isSolenoidal(whole: Model): boolean {
  const model = withOnly(whole, 'velocity');
  const isConstant = model.materials.every(({ velocity }) =>
    velocity.every(({ constant }) => constant !== undefined),
  );
  let isFound = false;
  forEachCell(model, { degree: () => 2, only: () => !isConstant && !isFound }, (cell) => {
    const { data, points, values } = cell;
    const [slope, sum, size] = [0, 1, 2].map(() => new Float64Array(points.count));
    return () => {
      cell.evaluate();
      cell.mapPoints();
      sum.fill(0);
      size.fill(0);
      const { velocity } = data.material;
      for (let m = 0; m < velocity.length; m++) {
        sample(derivativeOf(velocity[m], AXES[m]), points, slope);
        for (let q = 0; q < points.count; q++) {
          sum[q] += slope[q];
          size[q] += Math.abs(slope[q]);
        }
      }
      const h = cellDiameter(model.space.mesh, values.cell);
      for (let q = 0; q < points.count; q++) {
        const speed = Math.abs(data.bx[q]) + Math.abs(data.by[q]) + Math.abs(data.bz[q]);
        isFound ||= Math.abs(sum[q]) > POINT_SLACK * size[q] + (SIZE_SLACK * speed) / h;
      }
    };
  });
  return !isFound && measureDivergence({ ...model, quadrature: 9 }).ofFlow <= WEAK_SLACK;
}

/** The assumptions of the upper bound that do not hold for a problem, each as a clause. */
export function brokenAssumptions(model: Model, u: Float64Array): string[] {
  const { materials, facets, space } = model;
  const isScalar = materials.every(({ diffusion }) => diffusion.length === 1);
  const diffusion = sharedConstant(materials.map((material) => material.diffusion[0]));
  const reaction = sharedConstant(materials.map((material) => material.reaction));
  const isDirichlet = facets.cells.every((_, f) => kindOn(facets, f) === 'dirichlet');
  let missesData = false;
  forEachDirichletError(model, u, () => (missesData = true));
  const isCurved = space.mesh.curved?.points.length ?? 0;
  const isRound = space.mesh.boundaries.some(({ circle, arcs }) => circle ?? arcs);
  const faults: [unknown, string][] = [
    [model.isNonlinear, 'the data depend on u'],
    [!isScalar || diffusion === undefined, 'the diffusion is not one constant number'],
    [!(reaction! >= 0), 'the reaction is not one constant of at least 0'],
    [!isSolenoidal(model), 'the velocity is not divergence-free'],
    [!isDirichlet || space.periodic.length > 0, 'part of the boundary has no Dirichlet data'],
    [missesData, 'the Dirichlet data are not linear on each facet'],
    [isCurved || isRound, 'the mesh only approximates a curved boundary'],
    [hasUnseenSource(model), 'the source has a feature too small for this mesh to see'],
  ];
  return faults.filter(([holds]) => holds).map(([, fault]) => fault);
}
