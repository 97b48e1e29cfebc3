import type { Model } from '@fem/assembly';
import { boxMesh, intervalMesh, rectangleMesh, type Boundary, type Mesh } from '@fem/mesh';
import { lagrangeSpace } from '@fem/spaces';
import { adaptLines, interpolateRows } from './adapt-lines.js';
import { gridOf, normalOf, overCell, type Grid } from './grid.js';
import { intervalOf } from './interval-of.js';
import { refusal } from './obstacle.js';
import type { GridAdaptation } from './options.js';

function meshOf([x, y, z]: readonly Float64Array[]): Mesh {
  const cells = [x, y, z].filter(Boolean).map((lines) => lines.length - 1);
  if (z) return boxMesh({ x, y, z, cells, shape: 'hexahedron' });
  return y ? rectangleMesh({ x, y, cells, shape: 'quad' }) : intervalMesh({ x, cells });
}

/** Makes grids with other lines that have the regions, boundaries and periodic sides of the first. */
export class Regridder {
  /** The place of each cell of the first grid, when they are counted with x fastest. */
  private readonly places: Int32Array;
  /** For each boundary of the first mesh, its facets by `facetKey`. */
  private readonly boundaries: Set<number>[];
  /** For each axis, the lines at which a material or a boundary condition ends. */
  private readonly pinned: Set<number>[];

  constructor(
    private readonly first: Grid,
    { materialOfCell, facets }: Model,
    private readonly rule: Required<GridAdaptation>,
  ) {
    const { mesh } = first.space;
    this.places = new Int32Array(mesh.cellCount).map((_, cell) =>
      first.axes.reduceRight(
        (place, { widths, position }) =>
          place * widths.length + overCell(Math.min, mesh, cell, position),
        0,
      ),
    );
    this.boundaries = mesh.boundaries.map(
      ({ cells, sides }) => new Set(cells.map((cell, f) => this.facetKey(cell, sides[f]))),
    );
    this.pinned = first.axes.map(() => new Set());
    const materials = new Map<number, number>();
    materialOfCell?.forEach((material, cell) => materials.set(6 * this.places[cell], material));
    this.pinChanges(materials);
    const keys = facets.cells.map((cell, f) => this.facetKey(cell, facets.sides[f]));
    this.pinChanges(new Map(Array.from(keys, (key, f) => [key, facets.conditionOf[f]])));
  }

  /** The grid and the values after one pass over x, then y, then z: the same, if no line changes. */
  adapt(grid: Grid, u: Float64Array): { grid: Grid; u: Float64Array } {
    for (let m = 0; m < grid.axes.length; m++) {
      const axis = grid.axes[m];
      const lines = adaptLines(axis, u, this.rule, this.pinned[m]);
      if (lines === axis.lines) continue;
      grid = this.gridOn(grid.axes.map((other) => (other === axis ? lines : other.lines)));
      const moved = new Float64Array(grid.space.dofCount);
      interpolateRows(axis, u, grid.axes[m], moved);
      u = moved;
    }
    return { grid, u };
  }

  /** The grid with these lines. A cell is in the groups of the first grid's cell at its centre. */
  gridOn(lines: readonly Float64Array[]): Grid {
    const { mesh: old, periodic } = this.first.space;
    const bare = meshOf(lines);
    const parents = this.parentPlaces(lines);
    const regions = old.regions.map((region) => {
      const places = new Set(region.cells.map((cell) => this.places[cell]));
      const cells = parents.map((_, cell) => cell).filter((cell) => places.has(parents[cell]));
      return { ...region, cells };
    });
    const boundaries = old.boundaries.map((boundary, b): Boundary => {
      const [cells, sides]: number[][] = [[], []];
      // The generators list their sides in the order of `facetKey`.
      bare.boundaries.forEach((face, direction) =>
        face.cells.forEach((cell, f) => {
          if (!this.boundaries[b].has(this.keyOnSide(parents[cell], direction))) return;
          cells.push(cell);
          sides.push(face.sides[f]);
        }),
      );
      return { ...boundary, cells: Int32Array.from(cells), sides: Int32Array.from(sides) };
    });
    // The mesh is still ours alone, and under its own identity it keeps what the generator cached.
    const mesh = Object.assign(bare, { regions, boundaries });
    const grid = gridOf(lagrangeSpace(mesh, { periodic }));
    if (typeof grid === 'string') throw refusal(grid);
    return grid;
  }

  /** For each cell between these lines, the place of the first grid's cell at its centre. */
  private parentPlaces(lines: readonly Float64Array[]): Int32Array {
    return lines.reduceRight((outer, x, m) => {
      const old = this.first.axes[m].lines;
      const n = x.length - 1;
      const along = new Int32Array(n).map((_, i) => intervalOf(old, (x[i] + x[i + 1]) / 2));
      return new Int32Array(outer.length * n).map(
        (_, k) => outer[Math.floor(k / n)] * (old.length - 1) + along[k % n],
      );
    }, new Int32Array(1));
  }

  /** Six times the cell's place, plus the direction of the side: 0 to 5 for −x, +x, …, +z. */
  private facetKey(cell: number, side: number): number {
    const { axis, sign } = normalOf(this.first, cell, side);
    return 6 * this.places[cell] + 2 * axis + Number(sign > 0);
  }

  /** The key of the outer facet that lies in a direction from a cell of the first grid. */
  private keyOnSide(place: number, direction: number): number {
    const { axes } = this.first;
    const m = direction >> 1;
    const stride = axes.slice(0, m).reduce((product, { widths }) => product * widths.length, 1);
    const n = axes[m].widths.length;
    const shift = (direction & 1) * (n - 1) - (Math.floor(place / stride) % n);
    return 6 * (place + shift * stride) + direction;
  }

  /** Pins the lines between neighbours, by `facetKey`, whose labels differ. */
  private pinChanges(labels: ReadonlyMap<number, number>): void {
    let stride = 6;
    this.first.axes.forEach(({ lines, widths }, m) => {
      for (const [key, label] of labels) {
        const i = Math.floor(key / stride) % widths.length;
        if (i > 0 && (labels.get(key - stride) ?? label) !== label) this.pinned[m].add(lines[i]);
      }
      stride *= widths.length;
    });
  }
}
