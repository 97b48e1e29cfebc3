// Input with polygons or polyhedra is cut into simplices, and then built like any other.
import { gather, invalidInput } from '@fem/core/parts';
import type { Mesh, MeshData, Polytopes } from '../mesh.js';
import { BlendList, withBlends } from '../polytopes/blends.js';
import { convexCorners, cutPolygon } from '../polytopes/cut-polygon.js';
import { cutPolyhedron } from '../polytopes/cut-polyhedron.js';
import { packedCorners } from '../polytopes/pieces.js';
import type { BuiltMesh } from './build-mesh.js';
import { checkData, checkedBlocks, inputShapes, invalidMesh } from './input.js';
import type { CellBlock, CellInput, MeshInput, PolytopeBlock } from './input.js';

type Loop = readonly number[];

export const isPolytopeBlock = (block: CellBlock | PolytopeBlock): block is PolytopeBlock =>
  block.shape === 'polygon' || block.shape === 'polyhedron';

/** Some files close a loop by repeating its first point. */
const withoutRepeats = (loop: Loop): Loop => loop.filter((point, i) => point !== loop.at(i - 1));

/** The cells of the input, one at a time, as plain cells in blocks. */
class Cutter {
  readonly blocks: (CellBlock & { nodes: number[]; labels: number[] })[] = [];
  /** For each plain cell, the index of the input cell that it is part of. */
  readonly sources: number[] = [];
  /** The corners of the input cells that were cut although they have a plain shape. */
  readonly corners = new Map<number, Loop>();
  readonly added: BlendList;
  private readonly apexes = new Map<string, number>();
  private readonly hasPolyhedra: boolean;
  private source = -1;
  private label = 0;
  private groups: CellBlock['groups'];

  constructor(private readonly input: MeshInput) {
    this.added = new BlendList(input.points.length / input.pointDimension);
    this.hasPolyhedra = input.blocks.some(({ shape }) => shape === 'polyhedron');
    for (const block of input.blocks) {
      this.groups = block.groups;
      if (isPolytopeBlock(block)) this.cutPolytopes(block);
      else this.cutPlainCells(block);
    }
  }

  /** How many cells the input has. */
  get count(): number {
    return this.source + 1;
  }

  private begin({ labels }: CellBlock | PolytopeBlock, index: number): void {
    this.source++;
    this.label = labels?.[index] ?? this.source;
  }

  private emit(shape: CellBlock['shape'], nodes: Loop): void {
    const { blocks, groups } = this;
    const last = blocks.at(-1);
    if (last?.shape !== shape || last.nodesPerCell !== nodes.length || last.groups !== groups) {
      blocks.push({ shape, nodesPerCell: nodes.length, groups, nodes: [], labels: [] });
    }
    blocks.at(-1)!.nodes.push(...nodes);
    blocks.at(-1)!.labels.push(this.label);
    this.sources.push(this.source);
  }

  private cutPolytopes(block: PolytopeBlock): void {
    const { points, pointDimension } = this.input;
    const isPoint = (point: number): boolean =>
      Number.isInteger(point) &&
      [0, 1, 2].every((k) =>
        Number.isFinite(points[pointDimension * point + (k % pointDimension)]),
      );
    if (!Array.isArray(block.cells) || pointDimension < (block.shape === 'polygon' ? 2 : 3)) {
      throw invalidInput(
        `A block of the shape ${block.shape} needs a list of "cells", and points of its dimension.`,
      );
    }
    block.cells.forEach((cell, index) => {
      this.begin(block, index);
      const loops = (block.shape === 'polygon' ? [cell] : cell) as Loop[];
      if (!Array.isArray(loops) || !loops.every((it) => Array.isArray(it) && it.every(isPoint))) {
        throw this.fault('has a node that is missing, or whose place is not finite');
      }
      if (block.shape === 'polygon') this.cutPolygon(withoutRepeats(loops[0]));
      else this.cutPolyhedron(loops.map(withoutRepeats));
    });
  }

  /** Beside polyhedra, plain cells are cut in the same way, so that their faces match. */
  private cutPlainCells(given: CellBlock): void {
    for (const block of checkedBlocks({ ...this.input, blocks: [given], data: [] })) {
      const { shape, nodesPerCell, cornerCount, dimension } = block;
      for (let index = 0; index < block.count; index++) {
        this.begin(given, index);
        const first = index * nodesPerCell;
        const nodes = Array.from({ length: nodesPerCell }, (_, k) => block.nodes[first + k]);
        if (!this.hasPolyhedra || cornerCount <= dimension + 1) this.emit(shape, nodes);
        else if (dimension === 2) this.cutPolygon(nodes.slice(0, cornerCount));
        else {
          this.cutPolyhedron(inputShapes[block.code].facets.map((it) => it.map((k) => nodes[k])));
          if (shape === 'hexahedron') this.corners.set(this.source, nodes.slice(0, cornerCount));
        }
      }
    }
  }

  private cutPolygon(polygon: Loop): void {
    const { points, pointDimension } = this.input;
    const corners = this.hasPolyhedra ? [] : convexCorners(points, pointDimension, polygon);
    if (corners.length === 4 && polygon.length === 4) return this.emit('quad', polygon);
    const triangles = cutPolygon(points, pointDimension, polygon);
    if (!triangles) throw this.fault('crosses itself or has no area');
    for (const triangle of triangles) this.emit('triangle', triangle);
    if (corners.length === 3 || corners.length === 4) this.corners.set(this.source, corners);
  }

  private cutPolyhedron(faces: Loop[]): void {
    const cone = cutPolyhedron(this.input.points, faces);
    if (typeof cone === 'string') throw this.fault(cone);
    if (cone.vertices.length === 4) return this.emit('tetrahedron', cone.vertices);
    // A repeated polyhedron gets the same apex, so that its tetrahedra are repeats too.
    const key = `${cone.vertices.toSorted((a, b) => a - b)}`;
    const apex = this.apexes.get(key) ?? this.added.add(cone);
    this.apexes.set(key, apex);
    for (const triangle of cone.triangles) this.emit('tetrahedron', [apex, ...triangle]);
  }

  private fault(reason: string): Error {
    return invalidMesh(
      `Cell ${this.label} ${reason}. Check its nodes and their order, or cut it into simpler cells.`,
    );
  }
}

/** The polytopes of a built mesh, from the input cell of each cell and the input point of each vertex. */
function polytopesOf(
  { corners, added }: Cutter,
  sources: Float64Array,
  points: Float64Array,
  pointCount: number,
): Polytopes {
  const numbers = new Map<number, number>();
  for (const source of sources) if (!numbers.has(source)) numbers.set(source, numbers.size);
  const vertexOf = new Int32Array(pointCount + added.blends.length);
  points.forEach((point, vertex) => (vertexOf[point] = vertex));
  const cornersOf = (source: number): Loop => corners.get(source)?.map((it) => vertexOf[it]) ?? [];
  return {
    count: numbers.size,
    ofCell: Int32Array.from(sources, (source) => numbers.get(source)!),
    ...(corners.size > 0 && { corners: packedCorners([...numbers.keys()].map(cornersOf)) }),
  };
}

/** Builds a mesh of polygons or polyhedra, with `build` for the plain cells that they are cut into. */
export function buildPolytopes(
  input: MeshInput,
  build: (input: CellInput) => BuiltMesh,
): BuiltMesh {
  checkedBlocks({ ...input, blocks: [], data: [] });
  const { points, pointDimension, data = [] } = input;
  const pointCount = points.length / pointDimension;
  const cutter = new Cutter(input);
  const { blends } = cutter.added;
  const sources = Int32Array.from(cutter.sources);
  const carried = data.map((field): MeshData => {
    const { location, values, components } = field;
    checkData(field, location === 'point' ? pointCount : cutter.count);
    return location === 'point'
      ? { ...field, values: withBlends(values, components, blends) }
      : { ...field, values: gather(values, components, sources) };
  });
  // Two more fields trace the cells and vertices back, however they are renumbered.
  const trace = (location: MeshData['location'], values: Float64Array): MeshData => {
    return { name: 'trace', location, components: 1, values };
  };
  const built = build({
    ...input,
    points: withBlends(points, pointDimension, blends),
    blocks: cutter.blocks,
    data: [
      trace('cell', Float64Array.from(sources)),
      trace(
        'point',
        new Float64Array(pointCount + blends.length).map((_, point) => point),
      ),
      ...carried,
    ],
  });
  const [cellTrace, pointTrace, ...rest] = built.data;
  const polytopes = polytopesOf(cutter, cellTrace.values, pointTrace.values, pointCount);
  const isPlain =
    polytopes.count === built.mesh.cellCount || !isCutInput(input, built.mesh.dimension);
  const mesh: Mesh = isPlain ? built.mesh : { ...built.mesh, polytopes };
  return { mesh, data: rest };
}

/** In 3D, polygons alone are only facets. */
const isCutInput = ({ blocks }: MeshInput, dimension: number): boolean =>
  dimension === 2 || blocks.some(({ shape }) => shape === 'polyhedron');
