import { cellDiameter, referenceCells } from '@fem/mesh';
import { byShape } from '@fem/spaces/parts';
import type { Material } from './materials.js';
import { withOnly, type Model } from './model.js';
import type { Patch } from './patch.js';
import { PointBuffer } from './point-buffer.js';
import { Samples } from './samples.js';

/** The lengths and the sizes of the data on a patch, of which its parameters are made. */
export class PatchScales {
  /** The velocity at the centre of the patch, averaged over its cells. */
  readonly velocity = new Float64Array(3);
  /** The largest |b|, |c| and diagonal entry of the diffusion at the corners of the cells. */
  speed = 0;
  reaction = 0;
  diffusion = 0;
  /** The centre of the patch, as seen from the cell last given to `locateCentre`. */
  readonly centre = new Float64Array(3);

  private readonly model: Model;
  /** For each shape: its corners, then the centre of the patch. */
  private readonly batches: { points: PointBuffer; data: Samples }[];
  private readonly centreReference = [0, 0, 0];
  private readonly offsets: number[] = [];

  /** Only the velocity and the coefficients in `others` are evaluated. */
  constructor(
    private readonly patch: Patch,
    ...others: (keyof Material)[]
  ) {
    const { space, time } = (this.model = withOnly(patch.model, 'velocity', ...others));
    this.batches = byShape(space.mesh, ({ vertices }) => {
      const points = new PointBuffer(space.mesh, vertices.length + 1, time);
      return { points, data: new Samples(points) };
    });
  }

  /** Finds `centre` from an entry of `patches.cells`: across a periodic side it lies elsewhere. */
  locateCentre(member: number): void {
    const {
      dimension: d,
      coordinates,
      cellShapes,
      cellStart,
      cellVertices,
    } = this.model.space.mesh;
    const { cells, anchors } = this.patch.patches;
    const { vertices } = referenceCells[cellShapes[cells[member]]];
    for (let m = 0; m < d; m++) {
      let count = 0;
      let position = 0;
      let reference = 0;
      for (let v = 0; v < vertices.length; v++) {
        if (!((anchors[member] >> v) & 1)) continue;
        position += coordinates[d * cellVertices[cellStart[cells[member]] + v] + m];
        reference += vertices[v][m];
        count++;
      }
      this.centre[m] = position / count;
      this.centreReference[m] = reference / count;
    }
  }

  /** The largest distance between two vertices of the patch. */
  diameter(): number {
    const { start } = this.patch.patches;
    return this.spread(start[this.patch.index + 1], 255);
  }

  /** For the patch of a facet: the facet's diameter, or in 1D the mean length of its two cells. */
  facetDiameter(): number {
    const { mesh } = this.model.space;
    const { start, cells, anchors } = this.patch.patches;
    const first = start[this.patch.index];
    if (mesh.dimension > 1) return this.spread(first + 1, anchors[first]);
    return (cellDiameter(mesh, cells[first]) + cellDiameter(mesh, cells[first + 1])) / 2;
  }

  /** The diameter of those corners that `mask` selects, in the cells up to the entry `end`. */
  private spread(end: number, mask: number): number {
    const { dimension: d, coordinates, cellStart, cellVertices } = this.model.space.mesh;
    const { start, cells } = this.patch.patches;
    const { offsets, centre } = this;
    let length = 0;
    let largest = 0;
    for (let member = start[this.patch.index]; member < end; member++) {
      this.locateCentre(member);
      const first = cellStart[cells[member]];
      for (let k = first; k < cellStart[cells[member] + 1]; k++) {
        if (!((mask >> (k - first)) & 1)) continue;
        for (let m = 0; m < d; m++)
          offsets[length + m] = coordinates[d * cellVertices[k] + m] - centre[m];
        let nearest = Infinity;
        // A vertex that was met before adds nothing.
        for (let other = 0; other < length && nearest > 0; other += d) {
          let squared = 0;
          for (let m = 0; m < d; m++) squared += (offsets[length + m] - offsets[other + m]) ** 2;
          if (squared > largest) largest = squared;
          if (squared < nearest) nearest = squared;
        }
        if (nearest > 0) length += d;
      }
    }
    return Math.sqrt(largest);
  }

  /** Evaluates the data on the current patch, with its iterate as it now is. */
  measure(): void {
    const { index, patches } = this.patch;
    const share = 1 / (patches.start[index + 1] - patches.start[index]);
    const { velocity } = this;
    velocity[0] = velocity[1] = velocity[2] = this.speed = this.reaction = this.diffusion = 0;
    for (let member = patches.start[index]; member < patches.start[index + 1]; member++) {
      const data = this.sample(member);
      const { bx, by, bz } = data;
      const last = bx.length - 1;
      velocity[0] += share * bx[last];
      velocity[1] += share * by[last];
      velocity[2] += share * bz[last];
      for (let q = 0; q < (data.varies ? last : 1); q++) {
        this.speed = Math.max(this.speed, Math.sqrt(bx[q] ** 2 + by[q] ** 2 + bz[q] ** 2));
        this.reaction = Math.max(this.reaction, Math.abs(data.reaction[q]));
        this.diffusion = Math.max(this.diffusion, data.largestDiffusion(q));
      }
    }
  }

  private sample(member: number): Samples {
    const { space, materials, materialOfCell } = this.model;
    const { mesh, cellStart, cellDofs } = space;
    const { patches, local, placeOf } = this.patch;
    const cell = patches.cells[member];
    const { points, data } = this.batches[mesh.cellShapes[cell]];
    if (!data.use(materials[materialOfCell ? materialOfCell[cell] : 0])) return data;
    const { vertices } = referenceCells[mesh.cellShapes[cell]];
    points.cell = cell;
    for (let v = 0; v < vertices.length; v++) {
      points.set(v, mesh.coordinates, mesh.cellVertices[mesh.cellStart[cell] + v], vertices[v]);
      points.u[v] = local.u[placeOf[cellDofs[cellStart[cell] + v]]];
    }
    this.locateCentre(member);
    points.set(vertices.length, this.centre, 0, this.centreReference);
    // Only the velocity is read at the centre, and it cannot depend on u.
    points.u[vertices.length] = points.u[0];
    data.evaluate();
    return data;
  }
}
