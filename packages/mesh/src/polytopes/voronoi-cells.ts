// The Voronoi cells of sites in a box with a corner at the origin. The sites are about 1 apart.
import { indicesByKey } from '@fem/core/parts';
import { Delaunay } from 'd3-delaunay';

export type Point = number[];
/** The faces of a polyhedron, or a polygon as the only face. Each is a loop of points. */
export type VoronoiCell = Point[][];

function planeCells(sites: Float64Array, [width, height]: number[]): VoronoiCell[] {
  // Four sites too far away to own any of the box keep the diagram from being degenerate.
  const far = 2 * (width + height);
  const guarded = new Float64Array(sites.length + 8);
  guarded.set(sites);
  guarded.set([-far, -far, 2 * far, -far, 2 * far, 2 * far, -far, 2 * far], sites.length);
  const diagram = new Delaunay(guarded).voronoi([0, 0, width, height]);
  return Array.from({ length: sites.length / 2 }, (_, i) => [diagram.cellPolygon(i).slice(1)]);
}

/** The faces of a box, anticlockwise from outside. Corner x + 2y + 4z is (x, y, z) of the unit cube. */
const BOX_FACES = ['0462', '1375', '0154', '2673', '0231', '4576'];

/** Cuts off the part of a convex polyhedron that is nearer to `other` than to `site`. */
function clip(cell: VoronoiCell, site: Point, other: Point): VoronoiCell {
  const [nx, ny, nz] = [other[0] - site[0], other[1] - site[1], other[2] - site[2]];
  // A plane that only grazes the cell, as where sites are cospherical, must not cut by rounding.
  const level = (nx * nx + ny * ny + nz * nz) / 2;
  const height = (p: Point): number =>
    nx * (p[0] - site[0]) + ny * (p[1] - site[1]) + nz * (p[2] - site[2]) - level;
  if (!cell.some((face) => face.some((point) => height(point) > 1e-13))) return cell;

  // The two faces at an edge share its crossing, so the new face can be chained from them.
  const crossings: [Point, Point, Point][] = [];
  const crossing = (inside: Point, outside: Point): Point => {
    const known = crossings.find(([a, b]) => a === inside && b === outside);
    if (known) return known[2];
    const t = height(inside) / (height(inside) - height(outside));
    const point = inside.map((x, k) => x + t * (outside[k] - x));
    crossings.push([inside, outside, point]);
    return point;
  };
  const next = new Map<Point, Point>();
  const faces: VoronoiCell = [];
  for (const face of cell) {
    const first = face.findIndex((point) => height(point) <= 0);
    if (first < 0) continue;
    const kept: Point[] = [];
    for (let i = first; i < first + face.length; i++) {
      const [a, b] = [face[i % face.length], face[(i + 1) % face.length]];
      const [isIn, isNextIn] = [height(a) <= 0, height(b) <= 0];
      if (isIn) kept.push(a);
      if (isIn && !isNextIn) kept.push(crossing(a, b));
      if (isIn || !isNextIn) continue;
      next.set(crossing(b, a), kept.at(-1)!);
      kept.push(crossing(b, a));
    }
    faces.push(kept);
  }
  for (const start of next.keys()) {
    const lid: Point[] = [];
    for (let point = start; next.has(point);) {
      lid.push(point);
      point = next.get(point)!;
      next.delete(lid.at(-1)!);
    }
    faces.push(lid);
  }
  return faces;
}

const squaredDistance = (a: Point, b: Point): number =>
  (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2;

/** Clips the box by the sites in ever wider shells of bins, as Rycroft (2009), "Voro++", does. */
function spaceCells(flat: Float64Array, sides: number[]): VoronoiCell[] {
  const sites = Array.from({ length: flat.length / 3 }, (_, i) => [
    ...flat.subarray(3 * i, 3 * i + 3),
  ]);
  const [nx, ny, nz] = sides.map((side) => Math.floor(side) + 1);
  const binOf = ([x, y, z]: Point): number => x + nx * (y + ny * z);
  const bins = indicesByKey(
    Int32Array.from(sites, (site) => binOf(site.map(Math.floor))),
    nx * ny * nz,
  );
  const shell = ([i, j, k]: Point, radius: number): Point[] => {
    const found: Point[] = [];
    for (let z = Math.max(k - radius, 0); z <= Math.min(k + radius, nz - 1); z++) {
      for (let y = Math.max(j - radius, 0); y <= Math.min(j + radius, ny - 1); y++) {
        for (let x = Math.max(i - radius, 0); x <= Math.min(i + radius, nx - 1); x++) {
          const distance = Math.max(Math.abs(x - i), Math.abs(y - j), Math.abs(z - k));
          if (radius > 1 && distance < radius) continue;
          const bin = binOf([x, y, z]);
          for (let n = bins.start[bin]; n < bins.start[bin + 1]; n++)
            found.push(sites[bins.items[n]]);
        }
      }
    }
    return found;
  };
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((c) =>
    sides.map((side, k) => side * ((c >> k) & 1)),
  );
  const box = BOX_FACES.map((face) => [...face].map((corner) => corners[Number(corner)]));

  return sites.map((site) => {
    let cell = box;
    // A site more than twice as far as the cell's farthest vertex cannot cut it.
    let squaredReach = Infinity;
    for (let radius = 1; (radius - 1) ** 2 < squaredReach; radius++) {
      const others = shell(site.map(Math.floor), radius)
        .filter((other) => other !== site && squaredDistance(site, other) < squaredReach)
        .sort((a, b) => squaredDistance(site, a) - squaredDistance(site, b));
      for (const other of others) cell = clip(cell, site, other);
      squaredReach = 4 * Math.max(...cell.flat().map((point) => squaredDistance(site, point)));
    }
    return cell;
  });
}

/** The cell of each site, in the box with these sides. */
export const voronoiCells = (sites: Float64Array, sides: number[]): VoronoiCell[] =>
  sides.length === 2 ? planeCells(sites, sides) : spaceCells(sites, sides);

/** Moves a site, at `sites[at]`, to the centroid of its cell, as a sum over the simplices that meet in it. */
export function moveToCentroid(cell: VoronoiCell, sites: Float64Array, at: number): void {
  const dimension = cell[0][0].length;
  const [x, y, z] = [sites[at], sites[at + 1], dimension === 3 ? sites[at + 2] : 0];
  const moment = [0, 0, 0];
  let total = 0;
  for (const face of cell) {
    for (let i = 0; i < face.length; i++) {
      const [a, b, c] = [face[i], face[(i + 1) % face.length], face[0]];
      let size = (a[0] - x) * (b[1] - y) - (a[1] - y) * (b[0] - x);
      if (dimension === 3) {
        size =
          size * (c[2] - z) +
          ((a[1] - y) * (b[2] - z) - (a[2] - z) * (b[1] - y)) * (c[0] - x) +
          ((a[2] - z) * (b[0] - x) - (a[0] - x) * (b[2] - z)) * (c[1] - y);
      }
      total += size;
      for (let k = 0; k < dimension; k++) {
        moment[k] += size * (sites[at + k] + a[k] + b[k] + (dimension === 3 ? c[k] : 0));
      }
    }
  }
  for (let k = 0; k < dimension; k++) sites[at + k] = moment[k] / ((dimension + 1) * total);
}
