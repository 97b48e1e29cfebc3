// Lamač (2017), "Adaptive methods for singularly perturbed partial differential equations",
// section 3.6. With K_i = −½ cot(angle at P_i), every product of gradients is a sum of the K_i.
import type { Model } from '@fem/assembly';
import { boundaryCorners } from '@fem/assembly/parts';
import { cellNeighbour } from '@fem/mesh';
import type { FlowEdges } from '@fem/mesh/parts';
import { upwindFunctions } from '../supg-parameter.js';
import { meanDiffusions } from './cell-means.js';
import { DOWN, OFF, OrientedTriangles, UP } from './triangles.js';

export const LAYER_CORRECTIONS = ['none', 'acute', 'obtuse', 'general'] as const;

/** How `orientedSupg` treats layers. */
export type LayerCorrection = (typeof LAYER_CORRECTIONS)[number];

/** R = Pe (coth Pe − 1) − 1, in the form that does not cancel. */
function fitting(pe: number): number {
  if (pe < 1) return pe * (upwindFunctions.optimal(pe) - 1);
  return pe > 40 ? -1 : (2 * pe) / Math.expm1(2 * pe) - 1;
}

/** The weights μ and ν of each cell, from the Péclet numbers across the outflow layer. */
class LayerWeights {
  mu = 0;
  nu = 0;

  constructor(
    private readonly triangles: OrientedTriangles,
    private readonly roles: Int8Array,
    private readonly peclets: Float64Array,
  ) {}

  private partner(cell: number): number {
    const other = this.triangles.partner(cell);
    return other >= 0 && this.roles[other] >= 0 ? other : -1;
  }

  /** R of the cluster's mean Péclet number. */
  private clusterFitting(cell: number): number {
    const { triangles, peclets } = this;
    const other = this.partner(cell);
    if (other < 0) return fitting(peclets[cell]);
    const own = Math.abs(triangles.signedArea(cell));
    const theirs = Math.abs(triangles.signedArea(other));
    return fitting((own * peclets[cell] + theirs * peclets[other]) / (own + theirs));
  }

  /** G: the key angle lies between the flow edge and the edge that is normal to n. */
  private keyStiffness(cell: number): number {
    return this.triangles.stiffness(cell, this.triangles.corner(cell, DOWN - this.roles[cell]));
  }

  /** ℓ: the least ν that keeps the sign of the entry for the edge opposite the key angle. */
  private leastNu(cell: number): number {
    const { triangles } = this;
    const other = triangles.neighbour(cell, DOWN - this.roles[cell]);
    const key = this.keyStiffness(cell);
    if (other < 0 || key >= 0) return -Infinity;
    let facing = 0;
    while (cellNeighbour(triangles.mesh, other, facing) !== cell) facing++;
    return -1 - triangles.stiffness(other, facing) / key;
  }

  /** Table 3.1. */
  takeUniform(cell: number, kind: 'acute' | 'obtuse'): void {
    const r = this.clusterFitting(cell);
    this.nu = kind === 'acute' ? 2 * r : 2 * r * (r + 2);
    this.mu = r - this.nu;
  }

  /** Eqs. (3.195)–(3.200), and (3.217)–(3.218) on a streamline that ends in a corner. */
  takeGeneral(cell: number, cornerRho: number): void {
    const other = this.partner(cell);
    const endsInCorner = other >= 0 && this.roles[cell] === UP && this.roles[other] === UP;
    const r = endsInCorner ? fitting(this.peclets[cell]) : this.clusterFitting(cell);
    this.nu = Math.min(0, Math.max(this.leastNu(cell), 2 * r * (r + 2)));
    if (endsInCorner) {
      this.mu = -r / (1 - cornerRho) - this.nu;
      return;
    }
    if (other >= 0) {
      this.nu = Math.min(0, Math.max(this.nu, this.leastNu(other)));
      const key = this.keyStiffness(cell);
      if (key < 0) this.nu *= Math.min(0, Math.max(key, this.keyStiffness(other))) / key;
    }
    this.mu = this.nu / 2 / (1 + Math.sqrt(1 + this.nu / 2)) - this.nu;
  }
}

function boundaryVertices({ space }: Model): Uint8Array {
  const isMarked = new Uint8Array(space.dofCount);
  for (const dof of boundaryCorners(space).flat()) isMarked[dof] = 1;
  return space.nodeDofs ? Uint8Array.from(space.nodeDofs, (dof) => isMarked[dof]) : isMarked;
}

/** For each corner of each cell, ε (μ b_K/(b_K·n)² + ν n/(b_K·n))·∇λ: what w·∇λ gains. */
export function layerCorrections(
  model: Model,
  velocities: Float64Array,
  edges: FlowEdges,
  kind: Exclude<LayerCorrection, 'none'>,
  cornerRho: number,
): Float64Array {
  const { mesh } = model.space;
  const triangles = new OrientedTriangles(mesh, edges);
  const roles = triangles.normalRoles(boundaryVertices(model));
  const stiffness = (cell: number, role: number): number =>
    triangles.stiffness(cell, triangles.corner(cell, role));
  // |K| |∇λ|² for the λ whose gradient is along n.
  const steepness = (cell: number): number =>
    -stiffness(cell, OFF) - stiffness(cell, DOWN - roles[cell]);
  // As b_K = a d and |d·∇λ| = 1, the Péclet number |d| (b_K·n)²/(2ε|b_K|) is a/(2ε|∇λ|²).
  const peclets = meanDiffusions(model).map((eps, cell) =>
    roles[cell] < 0
      ? 0
      : (triangles.rate(cell, velocities) * Math.abs(triangles.signedArea(cell))) /
        (4 * eps * steepness(cell)),
  );

  const weights = new LayerWeights(triangles, roles, peclets);
  const corrections = new Float64Array(3 * mesh.cellCount);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const role = roles[cell];
    if (role < 0) continue;
    if (kind === 'general') weights.takeGeneral(cell, cornerRho);
    else weights.takeUniform(cell, kind);
    // n is −∇λ₁ or ∇λ₃, scaled; and d·∇λ is −1, 0 and 1 at the three corners.
    const sense = role === UP ? -1 : 1;
    for (let i = UP; i <= DOWN; i++) {
      const product = i === role ? 1 : stiffness(cell, 3 - i - role) / steepness(cell);
      corrections[3 * cell + triangles.corner(cell, i)] =
        (weights.mu * (i - OFF) + weights.nu * sense * product) / (2 * peclets[cell]);
    }
  }
  return corrections;
}
