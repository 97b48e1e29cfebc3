import type { Model } from '@fem/assembly';
import { referenceCells } from '@fem/mesh';
import { MAX_QUADRATURE_DEGREE } from '@fem/spaces';
import { degreeOnCell, isCurved, productDegree } from '../space/element-bases.js';
import type { DgSpace } from '../space/space.js';
import type { Faces } from './faces.js';

/** The degrees of the quadrature rules: 2p + 2, unless the equation fixes them or 2p is exact. */
export class RuleDegrees {
  private readonly hasConstantData: boolean;

  constructor(
    private readonly space: DgSpace,
    private readonly model: Model,
  ) {
    this.hasConstantData = model.materials.every((material) =>
      Object.values(material)
        .flat()
        .every((field) => field.constant !== undefined),
    );
  }

  ofCell(cell: number, hasConstantData = this.hasConstantData): number {
    const { space, model } = this;
    if (model.quadrature !== undefined) return model.quadrature;
    const element = space.elements.ofCell[cell];
    const degree = degreeOnCell(space, cell);
    if (isCurved(space, cell)) return productDegree(space, cell, degree);
    const isAffine =
      referenceCells[space.mesh.cellShapes[cell]].isSimplex ||
      !(space.bases[element] || space.isNodal);
    return Math.min(2 * degree + (hasConstantData && isAffine ? 0 : 2), MAX_QUADRATURE_DEGREE);
  }

  ofFace({ cells, facets }: Faces, face: number): number {
    const isPlain = this.hasConstantData && facets[face] < 0;
    const other = cells[2 * face + 1];
    return Math.max(
      this.ofCell(cells[2 * face], isPlain),
      other < 0 ? 0 : this.ofCell(other, isPlain),
    );
  }
}
