import type { ValuePool } from '../form/element-values.js';
import type { Faces } from '../form/faces.js';
import type { RuleDegrees } from '../form/rules.js';
import { Spectrum } from './spectrum.js';

/** The sizes of the diffusion A that penalties are made of: extremes over the quadrature points. */
export interface DiffusionSizes {
  /** The least and the greatest eigenvalue in each element. */
  readonly least: Float64Array;
  readonly greatest: Float64Array;
  /** 1 for an element in which A is not constant. */
  readonly varies: Uint8Array;
  /** Two a face, one from each side: n·An, and |An|². */
  readonly across: Float64Array;
  readonly fluxSquared: Float64Array;
}

function fromConstants({ space, model }: ValuePool, faces: Faces, sizes: DiffusionSizes): void {
  const { least, greatest, varies, across, fluxSquared } = sizes;
  const scalars = model.materials.map(({ diffusion }) => diffusion[0].constant!);
  const epsOf = (cell: number): number => scalars[model.materialOfCell?.[cell] ?? 0];
  space.elements.ofCell.forEach((element, cell) => {
    least[element] = Math.min(least[element], epsOf(cell));
    greatest[element] = Math.max(greatest[element], epsOf(cell));
    varies[element] = Number(least[element] < greatest[element]);
  });
  faces.cells.forEach((cell, slot) => {
    if (cell >= 0) fluxSquared[slot] = (across[slot] = epsOf(cell)) ** 2;
  });
}

function sampleCells(
  pool: ValuePool,
  rules: RuleDegrees,
  { least, greatest, varies }: DiffusionSizes,
  iterate?: Float64Array,
): void {
  const { mesh, elements, dofStart } = pool.space;
  const spectrum = new Spectrum();
  const [first, current] = [new Float64Array(6), new Float64Array(6)];
  for (let e = 0; e < elements.count; e++) {
    for (let k = elements.start[e]; k < elements.start[e + 1]; k++) {
      const values = pool.onCell(elements.cells[k], rules.ofCell(elements.cells[k]));
      const { data } = values.cell;
      values.evaluate(iterate, dofStart[e]);
      if (k === elements.start[e]) data.diffusionAt(0, first);
      for (let q = 0; q < values.basis.pointCount; q++) {
        data.diffusionAt(q, current);
        for (let pair = 0; pair < 6; pair++) if (current[pair] !== first[pair]) varies[e] = 1;
        spectrum.of(data, q);
        for (let m = 0; m < mesh.dimension; m++) {
          least[e] = Math.min(least[e], spectrum.value(m));
          greatest[e] = Math.max(greatest[e], spectrum.value(m));
        }
      }
    }
  }
}

function sampleFaces(
  pool: ValuePool,
  rules: RuleDegrees,
  faces: Faces,
  { across, fluxSquared }: DiffusionSizes,
  iterate?: Float64Array,
): void {
  for (let slot = 0; slot < 2 * faces.count; slot++) {
    if (faces.cells[slot] < 0) continue;
    const values = pool.onSide(
      faces.cells[slot],
      faces.sides[slot],
      rules.ofFace(faces, slot >> 1),
    );
    values.evaluate(iterate, values.basis.firstDof);
    const { data } = values.cell;
    const { normal } = values.cell.values;
    for (let q = 0; q < values.basis.pointCount; q++) {
      const nx = normal[3 * q];
      const ny = normal[3 * q + 1];
      const nz = normal[3 * q + 2];
      const fx = data.diffusionBetween(q, 1, 0, 0, nx, ny, nz);
      const fy = data.diffusionBetween(q, 0, 1, 0, nx, ny, nz);
      const fz = data.diffusionBetween(q, 0, 0, 1, nx, ny, nz);
      across[slot] = Math.max(across[slot], fx * nx + fy * ny + fz * nz);
      fluxSquared[slot] = Math.max(fluxSquared[slot], fx * fx + fy * fy + fz * fz);
    }
  }
}

export function diffusionSizes(
  pool: ValuePool,
  rules: RuleDegrees,
  faces: Faces,
  iterate?: Float64Array,
): DiffusionSizes {
  const { count } = pool.space.elements;
  const sizes = {
    least: new Float64Array(count).fill(Infinity),
    greatest: new Float64Array(count),
    varies: new Uint8Array(count),
    across: new Float64Array(2 * faces.count),
    fluxSquared: new Float64Array(2 * faces.count),
  };
  const isPlain = pool.model.materials.every(
    ({ diffusion }) => diffusion.length === 1 && diffusion[0].constant! >= 0,
  );
  if (isPlain) fromConstants(pool, faces, sizes);
  else {
    sampleCells(pool, rules, sizes, iterate);
    sampleFaces(pool, rules, faces, sizes, iterate);
  }
  return sizes;
}
