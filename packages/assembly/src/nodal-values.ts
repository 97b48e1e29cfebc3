import { elementOf, type FiniteElement, type Space } from '@fem/spaces';
import { byShape } from '@fem/spaces/parts';
import { sample, toField, type Coefficient, type Field } from './coefficient.js';
import { PointBuffer } from './point-buffer.js';

/** Interpolates fields at chosen nodes. The first value given to a dof stays. */
export class NodalValues {
  /** 1 for each dof that has a value. */
  readonly isSet: Uint8Array;
  readonly values: Float64Array;
  private readonly elements: FiniteElement[];
  private readonly point: PointBuffer;
  private readonly result = new Float64Array(1);

  constructor(
    private readonly space: Space,
    time: number,
  ) {
    this.isSet = new Uint8Array(space.dofCount);
    this.values = new Float64Array(space.dofCount);
    this.elements = byShape(space.mesh, (shape) => elementOf(space, shape));
    this.point = new PointBuffer(space.mesh, 1, time);
  }

  /** Takes the field at the nodes of a cell, or only at those on one of its sides. */
  take(field: Field, cell: number, side?: number): void {
    const { mesh, cellStart, cellNodes, cellDofs, nodeCoordinates } = this.space;
    const { nodes, facetNodes } = this.elements[mesh.cellShapes[cell]];
    const chosen = side === undefined ? undefined : facetNodes[side];
    this.point.cell = cell;
    for (let k = 0; k < (chosen ?? nodes).length; k++) {
      const local = chosen ? chosen[k] : k;
      const entry = cellStart[cell] + local;
      if (this.isSet[cellDofs[entry]]) continue;
      this.point.set(0, nodeCoordinates, cellNodes[entry], nodes[local].point);
      sample(field, this.point, this.result);
      this.isSet[cellDofs[entry]] = 1;
      this.values[cellDofs[entry]] = this.result[0];
    }
  }
}

/** The function of the space that agrees with a coefficient at the nodes. */
export function sampleAtDofs(space: Space, coefficient: Coefficient, time = 0): Float64Array {
  const field = toField(coefficient, 'The function');
  const nodal = new NodalValues(space, time);
  for (let cell = 0; cell < space.mesh.cellCount; cell++) nodal.take(field, cell);
  return nodal.values;
}
