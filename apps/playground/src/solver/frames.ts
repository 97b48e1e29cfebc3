// Turns results into plain data that the page can draw.
import type { Mesh } from '@fem/mesh';
import { extentOf } from '@fem/plot/parts';
import { fieldResults, methodTitle, type Problem, type Result } from '@fem/problem';
import { nodeMesh, nodeValues, type Space } from '@fem/spaces';
import { cellSides, welded } from './cell-sides.js';
import type { Field, Frame, Geometry, Outlook } from './protocol.js';

export function outlookOf({ spec }: Problem): Outlook {
  const [line] = spec.lines;
  return {
    course: spec.time ? 'time' : spec.adapt && 'levels',
    range: spec.plot.range,
    slice: spec.plot.slice,
    line: line && [line.from, line.to],
  };
}

function edgesOf(nodes: Mesh, { space, data }: Result): Uint32Array {
  const elements = data?.find(({ name }) => name === 'element')?.values;
  if (elements) {
    const elementOf = (cell: number): number => elements[cell];
    return cellSides(welded(nodes, elementOf), elementOf);
  }
  const pieces = nodes.cellCount / space.mesh.cellCount;
  return cellSides(nodes, (cell) => Math.floor(cell / pieces));
}

function geometryOf(result: Result): Geometry | undefined {
  if (!result.problem.hasMesh) return undefined;
  const mesh = nodeMesh(result.space);
  return { mesh, edges: mesh.dimension === 2 ? edgesOf(mesh, result) : undefined };
}

function fieldsOf(result: Result): Field[] {
  return Object.entries(fieldResults(result)).map(([name, { space, u, report }]) => {
    const values = nodeValues(space, u);
    const { bounds } = report;
    return {
      name,
      values,
      extent: extentOf([values]),
      bounds: bounds && [bounds.lower ?? -Infinity, bounds.upper ?? Infinity],
    };
  });
}

/** About how much memory a frame takes in the page. */
export function frameBytes({ fields, data, geometry }: Frame): number {
  const { mesh, edges } = geometry ?? {};
  const values = [...fields, ...data].map((each) => each.values);
  const arrays = [...values, mesh?.coordinates, mesh?.cellStart, mesh?.cellVertices, edges];
  return arrays.reduce((sum, array) => sum + (array?.byteLength ?? 0), 0);
}

/** Makes the frames of one solve, each with a geometry only if it has a new one. */
export class FrameMaker {
  private space?: Space;

  make(result: Result, position: number): Frame {
    const { space, report, data = [] } = result;
    const geometry = space === this.space ? undefined : geometryOf(result);
    this.space = space;
    const title = methodTitle(report.method);
    return { position, geometry, fields: fieldsOf(result), data, title, report };
  }
}
