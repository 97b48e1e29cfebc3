import type { MeshData } from '@fem/mesh';
import { escaped } from './xml.js';

/** What each piece holds of one field. */
export type PieceField = Pick<MeshData, 'name' | 'location' | 'components'>;

function declared(tag: string, fields: readonly PieceField[]): string[] {
  if (fields.length === 0) return [];
  const scalar = fields.find(({ components }) => components === 1);
  return [
    `<${tag}${scalar ? ` Scalars="${escaped(scalar.name)}"` : ''}>`,
    ...fields.map(({ name, components }) => {
      const width = components === 2 ? 3 : components;
      return `<PDataArray type="Float64" Name="${escaped(name)}" NumberOfComponents="${width}"/>`;
    }),
    `</${tag}>`,
  ];
}

/**
 * The text of a PVTU file, which makes one mesh of the files that `writeVtu` wrote for its pieces.
 * Their names are relative to it, and each has all of `fields`.
 */
export function writePvtu(pieces: readonly string[], fields: readonly PieceField[]): string {
  const at = (place: string): PieceField[] => fields.filter(({ location }) => location === place);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<VTKFile type="PUnstructuredGrid" version="1.0">',
    '<PUnstructuredGrid GhostLevel="0">',
    '<PPoints><PDataArray type="Float64" Name="Points" NumberOfComponents="3"/></PPoints>',
    ...declared('PPointData', at('point')),
    ...declared('PCellData', at('cell')),
    ...pieces.map((file) => `<Piece Source="${escaped(file)}"/>`),
    '</PUnstructuredGrid>',
    '</VTKFile>',
    '',
  ].join('\n');
}
