import type { LocalSystem, Model } from '@fem/assembly';
import { equationsOfLoop, withOnly, type Loop } from '@fem/assembly/parts';
import type { SparseMatrix } from '@fem/core';
import { ValuePool, type ElementValues } from '../form/element-values.js';
import type { Faces } from '../form/faces.js';
import { LocalSystems } from '../form/form.js';
import { blockPattern } from '../form/pattern.js';
import { addProducts, Scratch } from '../form/products.js';
import { RuleDegrees } from '../form/rules.js';
import type { DgSpace } from '../space/space.js';

/** The factors of [u][v], of |b·n|[u][v] and of [b·∇u][b·∇v] on a face. On the boundary [u] is u. */
export interface JumpWeights {
  readonly value?: number;
  readonly crossing?: number;
  readonly streamline?: number;
}

/** Writes two rows for each function of a side: what it adds to [v] and to [b·∇v], times the roots of their weights. */
function writeJumps(
  side: ElementValues,
  sign: number,
  roots: Float64Array,
  out: Float64Array,
  first: number,
) {
  const { entries, width, pointCount: n, dofCount } = side.basis;
  const { bx, by, bz } = side.cell.data;
  for (let i = 0; i < dofCount; i++) {
    for (let q = 0, at = i * width * n, to = 2 * n * (first + i); q < n; q++, at++, to++) {
      let slope = bx[q] * entries[at + n];
      if (width > 2) slope += by[q] * entries[at + 2 * n];
      if (width > 3) slope += bz[q] * entries[at + 3 * n];
      out[to] = sign * roots[q] * entries[at];
      out[to + n] = sign * roots[n + q] * slope;
    }
  }
}

/** The matrix of the penalties on jumps. `weightsOf` gives nothing for a face that has none. */
export function jumpMatrix(
  space: DgSpace,
  model: Model,
  faces: Faces,
  weightsOf: (face: number) => JumpWeights | undefined,
): SparseMatrix {
  const pool = new ValuePool(space, withOnly(model, 'velocity'));
  const rules = new RuleDegrees(space, model);
  const [rows, factors] = [new Scratch(), new Scratch()];
  let weights: JumpWeights | undefined;
  let front: ElementValues;
  let back: ElementValues | undefined;

  const add = ({ matrix, load: { length: size } }: LocalSystem): void => {
    const { value = 0, crossing = 0, streamline = 0 } = weights!;
    const { pointCount: n, dx, normal } = front.cell.values;
    const { bx, by, bz } = front.cell.data;
    front.evaluate();
    back?.evaluate();
    const roots = factors.reserve(2 * n);
    for (let q = 0; q < n; q++) {
      const bn = bx[q] * normal[3 * q] + by[q] * normal[3 * q + 1] + bz[q] * normal[3 * q + 2];
      roots[q] = Math.sqrt((value + crossing * Math.abs(bn)) * dx[q]);
      roots[n + q] = Math.sqrt(streamline * dx[q]);
    }
    const entries = rows.reserve(2 * n * size);
    writeJumps(front, 1, roots, entries, 0);
    if (back) writeJumps(back, -1, roots, entries, front.basis.dofCount);
    addProducts({ entries, dofCount: size }, entries, size, 2 * n, matrix, 0, size);
  };
  const loop: Loop = (iterate, collector) => {
    const systems = new LocalSystems(iterate, collector, add);
    for (let face = 0; face < faces.count; face++) {
      weights = weightsOf(face);
      if (!weights) continue;
      const degree = rules.ofFace(faces, face);
      front = pool.onFace(faces, face, 0, degree);
      back = faces.cells[2 * face + 1] < 0 ? undefined : pool.onFace(faces, face, 1, degree);
      systems.visit(front.basis, back?.basis);
    }
  };
  return equationsOfLoop(loop, blockPattern(space, faces)).assemble().matrix;
}
