// Where a file cannot hold polytopes as such, it holds their cells, each with its polytope's number.
import type { Mesh, MeshData } from '@fem/mesh';
import type { MeshFile } from './reading.js';

const NAME = 'polytope';

export const isPolytopeField = ({ name, location }: MeshData): boolean =>
  name === NAME && location === 'cell';

/** The fields, and the polytope of each cell if the mesh has some. */
export function withPolytopeField({ polytopes }: Mesh, fields: MeshData[]): MeshData[] {
  if (!polytopes) return fields;
  const values = Float64Array.from(polytopes.ofCell);
  return [...fields, { name: NAME, location: 'cell', components: 1, values }];
}

/** Turns that field, if a file has it, back into polytopes. */
export function withPolytopesOfField({ mesh, data }: MeshFile): MeshFile {
  const field = data.find(isPolytopeField);
  if (field?.components !== 1 || !field.values.every(Number.isInteger)) return { mesh, data };
  const distinct = [...new Set(field.values)].sort((a, b) => a - b);
  const numbers = new Map(distinct.map((value, polytope) => [value, polytope]));
  const ofCell = Int32Array.from(field.values, (value) => numbers.get(value)!);
  return {
    mesh: { ...mesh, polytopes: { count: numbers.size, ofCell, isAgglomerated: true } },
    data: data.filter((other) => other !== field),
  };
}
