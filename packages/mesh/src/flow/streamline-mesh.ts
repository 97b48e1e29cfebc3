import { checkKeys } from '@fem/core';
import { append, invalidInput, multiples, shown } from '@fem/core/parts';
import { checkCellCount } from '../limits.js';
import type { Boundary, Mesh } from '../mesh.js';
import { cross, distance, placeText, type Outline, type Point } from '../polygon/domain.js';
import type { SizeFunction } from '../polygon/size.js';
import { Shape } from '../reference-cell.js';
import { facetList, packSide } from '../topology/sides.js';
import { Basin, type Velocity } from './basin.js';
import { Network, type Chord } from './network.js';
import { Course, isWall, Shoreline } from './shoreline.js';
import { evenStations } from './stations.js';
import { fillStrip, tooTight, type Arc } from './strip.js';
import { trappedFlow } from './trace.js';

/** The options of `streamlineMesh`. */
export interface StreamlineOptions {
  outline: Outline;
  /** A name for each side, as for `polygonMesh`. */
  names?: readonly (string | null | undefined)[];
  velocity: Velocity;
  /** The distance between streamlines where they enter, or a function of x and y that gives it. */
  spacing: number | SizeFunction;
  /** The length of the edges along them. Default: 2/√3 times the spacing, for equilateral cells. */
  step?: number | SizeFunction;
  /** Points that get a streamline of their own, such as those where the data jump. */
  through?: readonly (readonly number[])[];
}

function checkedLength(given: number | SizeFunction, key: string): SizeFunction {
  return (x, y) => {
    const value = typeof given === 'function' ? given(x, y) : given;
    if (typeof value === 'number' && value > 0 && value < Infinity) return value;
    throw invalidInput(
      `The streamline mesh's "${key}" is a length and must be above 0, but it is ` +
        `${shown(value)} at ${placeText(x, y)}.`,
    );
  };
}

function checkedPoints(points: StreamlineOptions['through'] = []): Point[] {
  const isPoint = (point: readonly number[]): boolean =>
    point?.length === 2 && point.every(Number.isFinite);
  if (Array.isArray(points) && points.every(isPoint)) return points.map(([x, y]) => [x, y]);
  throw invalidInput(`"through" must be a list of points [x, y], not ${shown(points)}.`);
}

/** Refuses too many cells before any streamline is traced, judging by the sizes on the outline. */
function checkSize({ sides }: Basin, { samples }: Shoreline, cellArea: SizeFunction): void {
  const area = sides.reduce((sum, { from, to }) => sum + cross(sides[0].from, from, to) / 2, 0);
  const densities = samples.flat().map(({ point }) => 1 / cellArea(...point));
  const count = (area * densities.reduce((sum, value) => sum + value)) / densities.length;
  checkCellCount(count, 'The streamline mesh', 'Make its "spacing" or "step" larger.');
}

/** The vertices of a mesh in the making. The first are the network's nodes, in their order. */
class Vertices {
  readonly points: Point[];
  /** For a vertex of the outline: the next one, and the side that lies between. */
  readonly onward = new Map<number, { next: number; side: number }>();

  constructor(
    private readonly network: Network,
    private readonly step: SizeFunction,
  ) {
    this.points = network.nodes.map(({ point }) => point);
  }

  /** New vertices that cut a curve into steps. */
  private cut(length: number, at: (part: number) => Point, least: number): number[] {
    const stations = evenStations((part) => length / this.step(...at(part)), least);
    return stations.map((part) => this.points.push(at(part)) - 1);
  }

  /** The outline from node k to the next. Only a wall is cut, as it is a streamline itself. */
  alongOutline(k: number, course: number): Arc {
    const { nodes } = this.network;
    const next = (k + 1) % nodes.length;
    const at = (part: number): Point => this.network.between(k, part).point;
    const inner = isWall(course) ? this.cut(distance(at(0), at(1)), at, 1) : [];
    const vertices = [k, ...inner, next];
    vertices.slice(1).forEach((vertex, i) => {
      this.onward.set(vertices[i], { next: vertex, side: nodes[k].side });
    });
    return { course, vertices };
  }

  /** A streamline, from node `first` to node `last`. */
  alongChord(chord: Chord, first: number, last: number): Arc {
    const { from, to, line, length, isReversed } = chord;
    const { nodes } = this.network;
    const isDownstream = nodes[first] === from;
    const isAsTraced = isDownstream !== isReversed;
    const at = (part: number): Point => line.at((isAsTraced ? part : 1 - part) * length);
    // In one piece, a line that returns to its side would lie on it.
    const [a, b] = [nodes[first], nodes[last]];
    const returns = from.side === to.side || (b.side === a.side + 1 && b.along === 0);
    const closes = first === 0 && b.side === nodes[nodes.length - 1].side;
    const inner = this.cut(length, at, returns || closes ? 2 : 1);
    return {
      course: isDownstream ? Course.with : Course.against,
      vertices: [first, ...inner, last],
      chord,
    };
  }
}

const reversed = ({ course, vertices, chord }: Arc): Arc => ({
  chord,
  course: (course + 2) % 4,
  vertices: vertices.toReversed(),
});

/** The borders of the strips. Chords do not cross, so along the outline they nest like brackets. */
function strips(network: Network, shoreline: Shoreline, vertices: Vertices): Arc[][] {
  const { nodes, chords } = network;
  const place = new Map(nodes.map((node, k) => [node, k]));
  const opening = new Map<number, Arc[]>();
  for (const chord of chords) {
    const [first, last] = [place.get(chord.from)!, place.get(chord.to)!].sort((a, b) => a - b);
    append(opening, first, vertices.alongChord(chord, first, last));
  }
  const endOf = (arc: Arc): number => arc.vertices[arc.vertices.length - 1];
  const done: Arc[][] = [];
  const open: { lid?: Arc; arcs: Arc[] }[] = [{ arcs: [] }];
  nodes.forEach((_, k) => {
    for (let { lid, arcs } = open.at(-1)!; lid && endOf(lid) === k; { lid, arcs } = open.at(-1)!) {
      done.push([...arcs, reversed(lid)]);
      open.pop();
      open.at(-1)!.arcs.push(lid);
    }
    const lids = (opening.get(k) ?? []).sort((a, b) => endOf(b) - endOf(a));
    open.push(...lids.map((lid) => ({ lid, arcs: [] })));
    open.at(-1)!.arcs.push(vertices.alongOutline(k, shoreline.courseAt(network.between(k, 0.5))));
  });
  if (open.length > 1) throw tooTight(nodes[endOf(open.at(-1)!.lid!)].point);
  return [...done, open[0].arcs];
}

/** Fills all strips. One that is too thin for its steps loses a spare line, and joins its neighbour. */
function triangulate(
  basin: Basin,
  shoreline: Shoreline,
  network: Network,
  step: SizeFunction,
): { vertices: Vertices; cells: number[] } {
  const vertices = new Vertices(network, step);
  const cells: number[] = [];
  const crowded = new Set<Chord>();
  let place: Point | undefined;
  for (const arcs of strips(network, shoreline, vertices)) {
    const fold = fillStrip(basin, arcs, vertices.points, cells);
    if (!fold) continue;
    const spare = arcs.find(({ chord }) => chord?.isSpare)?.chord;
    if (!spare) throw tooTight(fold);
    crowded.add(spare);
    place = fold;
  }
  if (!place) return { vertices, cells };
  if (!network.leaveOut(crowded)) throw tooTight(place);
  return triangulate(basin, shoreline, network, step);
}

function namedBoundaries(
  { domain, sides }: Basin,
  { onward }: Vertices,
  cells: number[],
): Boundary[] {
  const facets = new Map<string, number[]>();
  cells.forEach((vertex, entry) => {
    const corner = entry % 3;
    const edge = onward.get(vertex);
    if (edge?.next !== cells[entry - corner + ((corner + 1) % 3)]) return;
    append(facets, sides[edge.side].name, packSide((entry - corner) / 3, (corner + 2) % 3));
  });
  return domain.names.map((name) => ({ name, ...facetList(facets.get(name)!) }));
}

/**
 * A mesh of a polygon in which each triangle has one edge along the flow, as `orientedSupg` needs.
 * Every corner has its streamline. The others enter evenly spaced across the flow, and each is cut
 * into equal steps. It makes the meshes of Lamač (2017), "Adaptive methods for singularly perturbed
 * partial differential equations", chapter 3. Closed streamlines, sources and sinks are refused.
 */
export function streamlineMesh(options: StreamlineOptions): Mesh {
  const keys = ['outline', 'names', 'velocity', 'spacing', 'step', 'through'];
  checkKeys(options, keys, 'the options of streamlineMesh');
  const basin = new Basin(options.outline, options.velocity, options.names);
  const spacing = checkedLength(options.spacing, 'spacing');
  const equilateral: SizeFunction = (x, y) => (2 / Math.sqrt(3)) * spacing(x, y);
  const step = checkedLength(options.step ?? equilateral, 'step');
  const shoreline = new Shoreline(basin, spacing);
  checkSize(basin, shoreline, (x, y) => (spacing(x, y) * step(x, y)) / 2);
  if (!shoreline.samples.flat().some((shore) => shoreline.courseAt(shore) === Course.in))
    throw trappedFlow('enters nowhere');

  const network = new Network(basin, shoreline, spacing, checkedPoints(options.through));
  const { vertices, cells } = triangulate(basin, shoreline, network, step);
  return {
    dimension: 2,
    vertexCount: vertices.points.length,
    cellCount: cells.length / 3,
    coordinates: Float64Array.from(vertices.points.flat()),
    cellShapes: new Uint8Array(cells.length / 3).fill(Shape.triangle),
    cellStart: multiples(cells.length / 3 + 1, 3),
    cellVertices: Int32Array.from(cells),
    regions: [],
    boundaries: namedBoundaries(basin, vertices, cells),
  };
}
