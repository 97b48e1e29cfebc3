import { FemError } from '@fem/core';
import type { Mesh, MeshData } from '@fem/mesh';
import { paddedToThree } from './bytes/arrays.js';
import { quoted } from './text.js';

function faultOf(mesh: Mesh, { location, components, values }: MeshData): string | undefined {
  if (location !== 'point' && location !== 'cell') return 'needs the location "point" or "cell"';
  if (!Number.isInteger(components) || components < 1) return 'needs one or more components';
  const count = location === 'point' ? mesh.vertexCount : mesh.cellCount;
  if (values.length === count * components) return undefined;
  return `has ${values.length} values, but needs ${components} for each of ${count} ${location}s`;
}

/** Checks data against their mesh, and pads plane vectors, since viewers know only those of space. */
export function writableData(mesh: Mesh, data: readonly MeshData[]): MeshData[] {
  const seen = new Set<string>();
  return data.map((field) => {
    const { name, location, components } = field;
    const key = `${location} ${name}`;
    const fault = seen.has(key) ? 'is given twice; rename one' : faultOf(mesh, field);
    if (fault) throw new FemError('invalid-input', `The field ${quoted(name)} ${fault}.`);
    seen.add(key);
    const values =
      field.values instanceof Float64Array ? field.values : Float64Array.from(field.values);
    if (components !== 2) return { name, location, components, values };
    return { name, location, components: 3, values: paddedToThree(values, 2) };
  });
}
