import { FemError } from '@fem/core';
import type { Mesh, MeshData } from '@fem/mesh';
import { ByteWriter } from '../bytes/byte-writer.js';
import { firstOrderLayout, secondOrderLayout, valuesAtNodes } from '../node-layout.js';
import { quoted } from '../text.js';
import { withPolytopeField } from '../polytope-data.js';
import { writableData } from '../writable-data.js';
import { cellLayer, facetLayer, type Layer } from './layers.js';

/** The format has no escapes, so a name that it cannot hold is an error. */
function gmshString(name: string): string {
  if (!/["\p{Cc}]/u.test(name) && name.length <= 127) return `"${name}"`;
  throw new FemError(
    'unsupported',
    `A Gmsh file cannot hold the name ${quoted(name)}. Choose one of at most 127 characters, ` +
      'without double quotes or line breaks.',
  );
}

function writeNames(out: ByteWriter, layers: readonly Layer[]): void {
  const lines = layers.flatMap(({ dimension, groups }) =>
    groups
      .filter(({ name, number }) => name !== String(number))
      .map(({ name, number }) => `${dimension} ${number} ${gmshString(name)}\n`),
  );
  if (lines.length === 0) return;
  out.text(`$PhysicalNames\n${lines.length}\n${lines.join('')}$EndPhysicalNames\n`);
}

/** The least and then the greatest x, y and z of each family that has elements. */
function boundingBoxes({ blocks }: Layer, points: Float64Array): Map<number, number[]> {
  const boxes = new Map<number, number[]>();
  for (const { family, nodes, count, type } of blocks) {
    const box = boxes.get(family) ?? [1, 1, 1, -1, -1, -1].map((sign) => sign * Infinity);
    boxes.set(family, box);
    for (let i = 0; i < count * type.nodeCount; i++) {
      for (let k = 0; k < 3; k++) {
        box[k] = Math.min(box[k], points[3 * nodes[i] + k]);
        box[k + 3] = Math.max(box[k + 3], points[3 * nodes[i] + k]);
      }
    }
  }
  return boxes;
}

function writeEntities(out: ByteWriter, layers: readonly Layer[], points: Float64Array): void {
  // meshio wants groups on all entities or on none; the number 0 stands for no group.
  const ungrouped = layers.some(({ groups }) => groups.length > 0) ? [0] : [];
  const lines: string[][] = [[], [], [], []];
  for (const layer of layers) {
    for (const [family, box] of boundingBoxes(layer, points)) {
      const groups = family === 0 ? ungrouped : layer.families[family];
      const fields =
        layer.dimension === 0
          ? [...box.slice(0, 3), groups.length, ...groups]
          : [...box, groups.length, ...groups, 0];
      lines[layer.dimension].push(`${family + 1} ${fields.join(' ')}\n`);
    }
  }
  const counts = lines.map((ofDimension) => ofDimension.length).join(' ');
  out.text(`$Entities\n${counts}\n${lines.flat().join('')}$EndEntities\n`);
}

function writeTuple(out: ByteWriter, values: Float64Array, tuple: number, width: number): void {
  for (let k = 0; k < width; k++) out.number(values[tuple * width + k], k + 1 < width ? ' ' : '\n');
}

function writeNodes(out: ByteWriter, cells: Layer, points: Float64Array): void {
  const count = points.length / 3;
  const entity = `${cells.dimension} ${cells.blocks[0].family + 1}`;
  out.text(`$Nodes\n1 ${count} 1 ${count}\n${entity} 0 ${count}\n`);
  for (let node = 0; node < count; node++) out.number(node + 1, '\n');
  for (let node = 0; node < count; node++) writeTuple(out, points, node, 3);
  out.text('$EndNodes\n');
}

/** Writes the elements, and returns the cell that each is, or is a side of. */
function writeElements(out: ByteWriter, layers: readonly Layer[]): Int32Array {
  const all = layers.flatMap((layer) => layer.blocks);
  const cellOf = new Int32Array(all.reduce((sum, block) => sum + block.count, 0));
  out.text(`$Elements\n${all.length} ${cellOf.length} 1 ${cellOf.length}\n`);
  let tag = 0;
  for (const { dimension, blocks } of layers) {
    for (const { family, type, count, nodes, labels } of blocks) {
      out.text(`${dimension} ${family + 1} ${type.code} ${count}\n`);
      for (let i = 0, at = 0; i < count; i++) {
        cellOf[tag++] = labels[i];
        out.number(tag, ' ');
        for (let left = type.nodeCount; left > 0; left--) {
          out.number(nodes[at++] + 1, left > 1 ? ' ' : '\n');
        }
      }
    }
  }
  out.text('$EndElements\n');
  return cellOf;
}

/** Writes a field with one tuple a tag: the one that `tupleOf` says, or else the next. */
function writeView(out: ByteWriter, field: MeshData, tupleOf?: Int32Array): void {
  const { name, location, components, values } = field;
  const section = location === 'point' ? 'NodeData' : 'ElementData';
  const count = tupleOf?.length ?? values.length / components;
  out.text(`$${section}\n1\n${gmshString(name)}\n1\n0\n3\n0\n${components}\n${count}\n`);
  for (let i = 0; i < count; i++) {
    out.number(i + 1, ' ');
    writeTuple(out, values, tupleOf ? tupleOf[i] : i, components);
  }
  out.text(`$End${section}\n`);
}

/**
 * Writes a mesh in Gmsh's format 4.1, as text, with its groups, curved cells and data. Vectors of
 * two components get a third of zero. Second-order nodes take the mean of their vertices' data, and
 * boundary elements take their cell's. Polytopes become the cell data `polytope`.
 */
export function writeGmsh(mesh: Mesh, data: readonly MeshData[] = []): Uint8Array {
  const fields = withPolytopeField(mesh, writableData(mesh, data));
  const layout = mesh.curved ? secondOrderLayout(mesh, mesh.curved) : firstOrderLayout(mesh);
  const cells = cellLayer(mesh, layout);
  const layers = [facetLayer(mesh, layout), cells];
  const out = new ByteWriter();
  out.text('$MeshFormat\n4.1 0 8\n$EndMeshFormat\n');
  writeNames(out, layers);
  writeEntities(out, layers, layout.points);
  writeNodes(out, cells, layout.points);
  const cellOf = writeElements(out, layers);
  for (const field of fields) {
    if (field.location === 'cell') writeView(out, field, cellOf);
    else {
      const values = valuesAtNodes(mesh, layout, layout.points.length / 3, field);
      writeView(out, { ...field, values });
    }
  }
  return out.finish();
}
