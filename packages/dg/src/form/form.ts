import type { LocalSystem, Model } from '@fem/assembly';
import type { Collector, Loop } from '@fem/assembly/parts';
import { FemError } from '@fem/core';
import type { Penalties } from '../penalty/penalties.js';
import type { BasisTable } from '../space/basis-table.js';
import type { DgSpace } from '../space/space.js';
import { CellIntegrals } from './cell-integrals.js';
import { ValuePool, type ElementValues } from './element-values.js';
import { FaceIntegrals } from './face-integrals.js';
import type { Faces } from './faces.js';
import { RuleDegrees } from './rules.js';

/**
 * The interior penalty form with upwinding. `faces` and `penalties` belong to the mesh's elements;
 * `space` may be finer than those, such as a `brokenLagrangeSpace` on their cells.
 */
export interface DgForm {
  readonly space: DgSpace;
  readonly model: Model;
  readonly faces: Faces;
  penalties(iterate?: Float64Array): Penalties;
  /** θ: 1 (default) is symmetric, 0 incomplete, −1 non-symmetric. */
  readonly symmetry?: number;
  /** η: 1 (default) is the upwind flux, 0 the central one. */
  readonly upwind?: number;
}

export function checkSymmetry(symmetry: number): void {
  if (Number.isFinite(symmetry) && Math.abs(symmetry) <= 1) return;
  throw new FemError('invalid-input', `symmetry must be from −1 to 1, not ${symmetry}.`);
}

/** Hands a collector the local systems of one element, or of two, with one object for each size. */
export class LocalSystems {
  private readonly bySize: {
    local: LocalSystem;
    dofs: Int32Array;
    visit: ReturnType<Collector>;
  }[] = [];

  /** `add` adds the integrals of the place that the caller is at. */
  constructor(
    private readonly iterate: Float64Array | undefined,
    private readonly collector: Collector,
    private readonly add: (local: LocalSystem) => void,
  ) {}

  visit(front: BasisTable, back?: BasisTable): void {
    const n = front.dofCount;
    const size = n + (back?.dofCount ?? 0);
    const { local, dofs, visit } = (this.bySize[size] ??= this.make(size));
    for (let i = 0; i < size; i++) dofs[i] = i < n ? front.firstDof + i : back!.firstDof + i - n;
    if (this.iterate) for (let i = 0; i < size; i++) local.u[i] = this.iterate[dofs[i]];
    visit(dofs, 0);
  }

  private make(size: number): LocalSystems['bySize'][0] {
    const [u, load, matrix] = [size, size, size * size].map((length) => new Float64Array(length));
    const local = { u, load, matrix };
    const visit = this.collector(local, () => {
      matrix.fill(0);
      load.fill(0);
      this.add(local);
    });
    return { local, dofs: new Int32Array(size), visit };
  }
}

/** The integrals over the cells, which need no faces. */
export function cellLoop({ space, model }: Pick<DgForm, 'space' | 'model'>): Loop {
  const pool = new ValuePool(space, model);
  const rules = new RuleDegrees(space, model);
  const integrals = new CellIntegrals();
  return (iterate, collector) => {
    let values: ElementValues;
    const systems = new LocalSystems(iterate, collector, (local) => {
      values.evaluate(local.u);
      integrals.addTo(local, values);
    });
    for (let cell = 0; cell < space.mesh.cellCount; cell++) {
      values = pool.onCell(cell, rules.ofCell(cell));
      systems.visit(values.basis);
    }
  };
}

/** The integrals over the faces, in their order; with `isBoundaryOnly`, over those in `model.facets`. */
export function faceLoop(form: DgForm, isBoundaryOnly = form.model.isLoadOnly): Loop {
  const { space, model, faces } = form;
  const pool = new ValuePool(space, model);
  const rules = new RuleDegrees(space, model);
  return (iterate, collector) => {
    const integrals = new FaceIntegrals(form, form.penalties(iterate));
    let face = 0;
    let front: ElementValues;
    let back: ElementValues | undefined;
    const systems = new LocalSystems(iterate, collector, (local) => {
      front.evaluate(local.u);
      back?.evaluate(local.u, front.basis.dofCount);
      if (back) integrals.addInterior(local, face, front, back);
      else integrals.addBoundary(local, face, front);
    });
    for (; face < faces.count; face++) {
      if (isBoundaryOnly && faces.facets[face] < 0) continue;
      const degree = rules.ofFace(faces, face);
      front = pool.onFace(faces, face, 0, degree);
      back = faces.cells[2 * face + 1] < 0 ? undefined : pool.onFace(faces, face, 1, degree);
      systems.visit(front.basis, back?.basis);
    }
  };
}

/** The whole form, for `equationsOfLoop` with `blockPattern(space, faces)`. */
export function formLoop(form: DgForm): Loop {
  const loops = [cellLoop(form), faceLoop(form)];
  return (iterate, collector) => loops.forEach((loop) => loop(iterate, collector));
}
