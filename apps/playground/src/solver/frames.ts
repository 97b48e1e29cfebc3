// Turns results into plain data that the page can draw.
import { meshEdges, type Mesh } from '@fem/mesh';
import { extentOf } from '@fem/plot/parts';
import { methodTitle, type Problem, type Result } from '@fem/problem';
import { nodeMesh, nodeValues, type Space } from '@fem/spaces';
import type { Field, Frame, Geometry, Outlook } from './protocol.js';

export function outlookOf({ spec }: Problem): Outlook {
  const [line] = spec.lines;
  return {
    course: spec.time ? 'time' : undefined,
    range: spec.plot.range,
    slice: spec.plot.slice,
    line: line && [line.from, line.to],
  };
}

/** The edges of a node mesh, without those inside one cell or polygon of the mesh that it divides. */
function cellSides(nodes: Mesh, { cellCount, polytopes }: Mesh): Uint32Array {
  const { count, vertices, cellStart, cellEdges } = meshEdges(nodes);
  const pieces = nodes.cellCount / cellCount;
  const owners = new Int32Array(count).fill(-1);
  const isInside = new Uint8Array(count);
  for (let piece = 0; piece < nodes.cellCount; piece++) {
    const cell = Math.floor(piece / pieces);
    const owner = polytopes ? polytopes.ofCell[cell] : cell;
    for (let k = cellStart[piece]; k < cellStart[piece + 1]; k++) {
      if (owners[cellEdges[k]] === owner) isInside[cellEdges[k]] = 1;
      owners[cellEdges[k]] = owner;
    }
  }
  return new Uint32Array(vertices.filter((_, k) => !isInside[k >> 1]));
}

function geometryOf(space: Space): Geometry {
  const mesh = nodeMesh(space);
  return { mesh, edges: mesh.dimension === 2 ? cellSides(mesh, space.mesh) : undefined };
}

function fieldsOf({ space, u, report: { bounds } }: Result): Field[] {
  const values = nodeValues(space, u);
  return [
    {
      name: 'u',
      values,
      extent: extentOf([values]),
      bounds: bounds && [bounds.lower ?? -Infinity, bounds.upper ?? Infinity],
    },
  ];
}

export const frameBytes = ({ fields, data }: Frame): number =>
  [...fields, ...data].reduce((sum, { values }) => sum + values.byteLength, 0);

/** Makes the frames of one solve, each with a geometry only if it has a new one. */
export class FrameMaker {
  private space?: Space;

  make(result: Result, position: number): Frame {
    const { space, report, data = [] } = result;
    const geometry = space === this.space ? undefined : geometryOf(space);
    this.space = space;
    const title = methodTitle(report.method);
    return { position, geometry, fields: fieldsOf(result), data, title, report };
  }
}
