import { invalidInput } from '@fem/core/parts';
import type { Mesh, MeshData } from '@fem/mesh';
import { paddedToThree } from './bytes/arrays.js';
import { isPolytopeField } from './polytope-data.js';
import { quoted } from './text.js';

function faultOf(mesh: Mesh, field: MeshData): string | undefined {
  const { location, components, values } = field;
  if (mesh.polytopes && isPolytopeField(field))
    return "has the name under which the mesh's polytopes are saved; rename it";
  if (location !== 'point' && location !== 'cell') return 'needs the location "point" or "cell"';
  if (!Number.isInteger(components) || components < 1) return 'needs one or more components';
  const count = location === 'point' ? mesh.vertexCount : mesh.cellCount;
  if (values.length === count * components) return undefined;
  return `has ${values.length} values, but needs ${components} for each of ${count} ${location}s`;
}

/** Checks data against their mesh, and pads plane vectors, since viewers know only those of space. */
export function writableData(mesh: Mesh, data: readonly MeshData[]): MeshData[] {
  if (!Array.isArray(data) || !data.every((field) => field?.values))
    throw invalidInput(
      'The data to write must be a list of { name, location, components, values }.',
    );
  const seen = new Set<string>();
  return data.map((field) => {
    const { name, location, components } = field;
    const key = `${location} ${name}`;
    const fault = seen.has(key) ? 'is given twice; rename one' : faultOf(mesh, field);
    if (fault) throw invalidInput(`The field ${quoted(name)} ${fault}.`);
    seen.add(key);
    const values =
      field.values instanceof Float64Array ? field.values : Float64Array.from(field.values);
    if (components !== 2) return { name, location, components, values };
    return { name, location, components: 3, values: paddedToThree(values, 2) };
  });
}
