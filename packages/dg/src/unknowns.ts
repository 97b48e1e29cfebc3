import { CoefficientError, type OwnUnknowns } from '@fem/assembly';
import { equationsOfLoop, withOnly, type Loop, type Pattern } from '@fem/assembly/parts';
import { ValuePool, type ElementValues } from './form/element-values.js';
import { CellIntegrals } from './form/cell-integrals.js';
import { LocalSystems, type DgForm } from './form/form.js';
import { blockPattern } from './form/pattern.js';
import { dgFluxes } from './solution/figures.js';
import { l2Norm, project, squareRule } from './solution/measures.js';
import type { DgSpace } from './space/space.js';

/** (capacity u, v), as the cell integrals of a model that has its capacity in the place of the reaction. */
function massLoop({ space, model }: DgForm): Loop {
  const materials = withOnly(model, 'capacity').materials.map((material) => ({
    ...material,
    reaction: material.capacity,
  }));
  const pool = new ValuePool(space, { ...model, materials });
  const integrals = new CellIntegrals();
  return (iterate, collector) => {
    let values: ElementValues;
    const systems = new LocalSystems(iterate, collector, (local) => {
      const { data, points } = values.cell;
      values.evaluate();
      const bad = data.reaction.findIndex((capacity) => capacity <= 0);
      if (bad >= 0)
        throw new CoefficientError(data.material.reaction, 'is not positive', points, bad);
      integrals.addTo(local, values);
    });
    for (let cell = 0; cell < space.mesh.cellCount; cell++) {
      values = pool.onCell(cell, Math.max(model.quadrature ?? 0, squareRule(space, cell, 2)));
      systems.visit(values.basis);
    }
  };
}

/** 1 at the first dof of each element. */
export function constantOf({ dofCount, dofStart }: DgSpace): Uint8Array {
  const constant = new Uint8Array(dofCount);
  for (const dof of dofStart.subarray(0, -1)) constant[dof] = 1;
  return constant;
}

/** What starts and time steps must know of the coefficients. */
export function ownUnknowns(
  formAt: (time: number) => DgForm,
  { space, model }: DgForm,
): OwnUnknowns {
  let pattern: Pattern | undefined;
  return {
    degree: space.maxDegree,
    constant: constantOf(space),
    project: (data, time) => project(space, data, { time, quadrature: model.quadrature }),
    mass: (time) =>
      equationsOfLoop(massLoop(formAt(time)), (pattern ??= blockPattern(space))).assemble().matrix,
    norm: (u) => l2Norm(space, u),
    fluxes: (u, time) => dgFluxes(formAt(time), u),
  };
}
