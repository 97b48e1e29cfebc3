// The outer surface of a 3D mesh, seen from two opposite corners so that every side shows.
import { multiples } from '@fem/core/parts';
import { boundingBox, meshFacets, outerFacets, polytopeFaces } from '@fem/mesh';
import type { Mesh } from '@fem/mesh';
import { extentOf } from '../bounds.js';
import { darken, INK } from '../colours.js';
import type { Box } from '../figure.js';
import { formatValue } from '../layout/numbers.js';
import { HALF_TEXT, MARGIN, PAGE_WIDTH } from '../layout/page.js';
import type { Page } from '../layout/page.js';
import { PixelGrid } from '../render/bitmap.js';
import type { Samples } from '../render/samples.js';
import { edgeItem, samplePolygons } from './drawing.js';
import { facetSize, facetVertices } from './facets.js';
import { cellColours, colouredBoundaries, groupLegend, largestFirst } from './groups.js';

const VIEW_WIDTH = PAGE_WIDTH / 2 - 2 * MARGIN;
const MOST_VIEW_HEIGHT = 340;
const [AZIMUTH, ELEVATION] = [0.6, 0.42];
/** A unit vector: rightward, upward and toward the viewer. */
const LIGHT = [-0.3, 0.6, 0.742];

interface Surface {
  /** Vertices to a facet. */
  readonly size: number;
  readonly vertices: Int32Array;
  readonly colours: Int32Array;
  /** For each entry of `vertices`, 1 if the edge that starts there is not drawn. */
  readonly isHidden: Uint8Array;
}

/** Facets meet in a crease if the cosine between their normals is below this. */
const CREASE = 0.8;

/** Marks the edges of outer facets that lie within one polytope's surface, creases apart. */
function innerEdges(mesh: Mesh, vertices: Int32Array): Uint8Array {
  const isHidden = new Uint8Array(vertices.length);
  if (!mesh.polytopes) return isHidden;
  const size = facetSize(mesh);
  const { cells, sides } = outerFacets(mesh);
  const { cellStart, cellFacets } = meshFacets(mesh);
  const { ofFacet, polytopes, normals } = polytopeFaces(mesh);
  const faces = cells.map((cell, i) => ofFacet[cellFacets[cellStart[cell] + sides[i]]]);
  const firstAt = new Map<number, number>();
  vertices.forEach((from, at) => {
    const to = vertices[(at + 1) % size === 0 ? at + 1 - size : at + 1];
    const key = Math.min(from, to) * mesh.vertexCount + Math.max(from, to);
    const other = firstAt.get(key);
    if (other === undefined) return firstAt.set(key, at);
    const [f, g] = [faces[Math.floor(at / size)], faces[Math.floor(other / size)]];
    const cosine = [0, 1, 2].reduce((sum, k) => sum + normals[3 * f + k] * normals[3 * g + k], 0);
    if (polytopes[2 * f] === polytopes[2 * g] && cosine > CREASE)
      isHidden[at] = isHidden[other] = 1;
  });
  return isHidden;
}

function surfaceOf(mesh: Mesh): Surface {
  const outer = outerFacets(mesh);
  const named = new Int32Array(6 * mesh.cellCount).fill(-1);
  for (const { group, colour } of largestFirst(colouredBoundaries(mesh))) {
    group.cells.forEach((cell, i) => (named[6 * cell + group.sides[i]] = colour));
  }
  const tints = cellColours(mesh);
  const colours = outer.cells.map((cell, i) => {
    const colour = named[6 * cell + outer.sides[i]];
    return colour < 0 ? tints[cell] : colour;
  });
  const vertices = facetVertices(mesh, outer);
  return { size: facetSize(mesh), vertices, colours, isHidden: innerEdges(mesh, vertices) };
}

/** The directions rightward, upward and toward a viewer in front (1) or behind (-1). y is up. */
function viewAxes(side: number): number[][] {
  const [sinA, cosA] = [Math.sin(AZIMUTH), Math.cos(AZIMUTH)];
  const [sinE, cosE] = [Math.sin(ELEVATION), Math.cos(ELEVATION)];
  return [
    [side * cosA, 0, -side * sinA],
    [-sinE * sinA, cosE, -sinE * cosA],
    [side * cosE * sinA, side * sinE, side * cosE * cosA],
  ];
}

/** The vertices in page units: their places, their nearness to the viewer, and a box round them. */
interface View {
  readonly places: Float64Array;
  readonly depths: Float64Array;
  readonly box: Box;
}

function viewOf(mesh: Mesh, axes: number[][], centreX: number, top: number): View {
  const p = mesh.coordinates;
  const [right, up, toward] = axes.map(([a, b, c]) =>
    new Float64Array(mesh.vertexCount).map(
      (_, i) => a * (p[3 * i] - p[0]) + b * (p[3 * i + 1] - p[1]) + c * (p[3 * i + 2] - p[2]),
    ),
  );
  const [[left, rightmost], [lowest, highest]] = [extentOf([right]), extentOf([up])];
  const zoom = Math.min(VIEW_WIDTH / (rightmost - left), MOST_VIEW_HEIGHT / (highest - lowest));
  const places = new Float64Array(2 * mesh.vertexCount);
  for (let i = 0; i < mesh.vertexCount; i++) {
    places[2 * i] = centreX + zoom * (right[i] - (left + rightmost) / 2);
    places[2 * i + 1] = top + 2 + zoom * (highest - up[i]);
  }
  const height = Math.ceil(zoom * (highest - lowest)) + 4;
  const box = { x: centreX - VIEW_WIDTH / 2 - 2, y: top, width: VIEW_WIDTH + 4, height };
  return { places, depths: toward.map((depth) => zoom * depth), box };
}

function shadedColour({ size, vertices, colours }: Surface, view: View, facet: number): number {
  const point = (k: number) => {
    const vertex = vertices[size * facet + k];
    return [view.places[2 * vertex], -view.places[2 * vertex + 1], view.depths[vertex]];
  };
  const [a, b, c] = [point(0), point(1), point(2)];
  const [u, v] = [b, c].map((end) => end.map((value, k) => value - a[k]));
  const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
  const lit = normal.reduce((sum, value, k) => sum + value * LIGHT[k], 0) * Math.sign(normal[2]);
  return darken(colours[facet], 0.78 + 0.22 * Math.max(0, lit / Math.hypot(...normal) || 0));
}

/** Whether a point is as near as the surface at one of the four pixels round it. */
function isInView({ grid, owners, values }: Samples, x: number, y: number, depth: number): boolean {
  const first = Math.floor(grid.row(y)) * grid.width + Math.floor(grid.column(x));
  for (let k = 0; k < 4; k++) {
    const pixel = first + (k & 1) + (k >> 1) * grid.width;
    if (!(owners[pixel] >= 0) || values[pixel] <= depth + 0.5) return true;
  }
  return false;
}

/** Adds the ends of the visible parts of the edge from vertex `a` to `b` to `out`. */
function addVisibleParts(out: number[], samples: Samples, view: View, a: number, b: number): void {
  const { places, depths } = view;
  const x = places[2 * a];
  const y = places[2 * a + 1];
  const dx = places[2 * b] - x;
  const dy = places[2 * b + 1] - y;
  const steps = Math.ceil((Math.abs(dx) + Math.abs(dy)) * samples.grid.scale);
  let wasInView = false;
  for (let i = 0; i <= steps; i++) {
    const t = (i + 0.5) / steps;
    const depth = depths[a] + t * (depths[b] - depths[a]);
    const inView = i < steps && isInView(samples, x + t * dx, y + t * dy, depth);
    if (inView !== wasInView) out.push(x + (dx * i) / steps, y + (dy * i) / steps);
    wasInView = inView;
  }
}

/** Draws one view, and adds the colours of the facets that it shows to `seen`. */
function drawView(page: Page, surface: Surface, view: View, seen: Set<number>): void {
  const { size, vertices, colours, isHidden } = surface;
  const grid = new PixelGrid(view.box, page.scale);
  const cellStart = new Int32Array(colours.length + 1).map((_, facet) => size * facet);
  const polygons = { cellStart, cellVertices: vertices };
  const samples = samplePolygons(grid, polygons, view.places, view.depths);
  const shades = new Int32Array(colours.length).fill(-1);
  const edgeEnds: number[] = [];
  for (const facet of samples.owners) {
    if (facet < 0 || shades[facet] >= 0) continue;
    shades[facet] = shadedColour(surface, view, facet);
    seen.add(colours[facet]);
    for (let k = 0, at = size * facet; k < size; k++) {
      if (isHidden[at + k]) continue;
      addVisibleParts(edgeEnds, samples, view, vertices[at + k], vertices[at + ((k + 1) % size)]);
    }
  }
  const order = multiples(edgeEnds.length / 2);
  page.items.push(
    grid.paint((pixel) => (samples.owners[pixel] < 0 ? -1 : shades[samples.owners[pixel]])),
    edgeItem(grid, edgeEnds, order),
  );
}

function drawCompass(page: Page, [right, up]: number[][], x: number, y: number): void {
  [...'xyz'].forEach((name, k) => {
    const reach = 22 + 9 / Math.hypot(right[k], up[k]);
    page.line([x, y, x + 22 * right[k], y - 22 * up[k]], INK, 1.25);
    page.text(name, x + reach * right[k], y - reach * up[k] + HALF_TEXT - 1);
  });
}

export function drawSurface(page: Page, mesh: Mesh, notes: string[]): void {
  const { min, max } = boundingBox(mesh);
  const extents = [...'xyz'].map((name, k) => {
    const [from, to] = [min[k], max[k]].map((value) => formatValue(value, max[k] - min[k]));
    return `${name} from ${from} to ${to}`;
  });
  page.notes(notes);
  page.notes(extents);
  const surface = surfaceOf(mesh);
  const seen = new Set<number>();
  const top = page.bottom + 8;
  for (const side of [1, -1]) {
    const axes = viewAxes(side);
    const centre = (PAGE_WIDTH * (2 - side)) / 4;
    const view = viewOf(mesh, axes, centre, top);
    drawView(page, surface, view, seen);
    const below = top + view.box.height;
    drawCompass(page, axes, centre - 70, below + 46);
    const caption = side > 0 ? 'from front, above' : 'from back, below';
    page.text(caption, centre - 20, below + 46, { anchor: 'start' });
    page.bottom = below + 76;
  }
  page.legend(
    groupLegend(mesh).map((entry) =>
      seen.has(entry.colour) ? entry : { ...entry, text: `${entry.text} (hidden)` },
    ),
  );
}
