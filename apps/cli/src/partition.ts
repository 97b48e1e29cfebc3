import { FemError } from '@fem/core';
import type { MeshFile } from '@fem/io';
import { writeFileAtomic } from '@fem/io/node';
import { partitionMesh } from '@fem/mesh';
import { isPartsFile, partFiles } from '@fem/problem';
import { format, parse } from 'node:path';

/** The index that `--partition` writes: the output that ends in .parts, or else one beside the input. */
export function partsPath(
  input: string,
  outputs: readonly string[],
  count?: number,
): string | undefined {
  const named = outputs.filter(isPartsFile);
  if (named.length > (count ? 1 : 0)) {
    const fault = count ? 'Name only one .parts file.' : `"${named[0]}" needs --partition N.`;
    throw new FemError('invalid-input', fault);
  }
  if (count === 1)
    throw new FemError(
      'invalid-input',
      '--partition needs 2 or more parts; one rank reads the whole mesh.',
    );
  return count ? (named[0] ?? format({ ...parse(input), base: '', ext: '.parts' })) : undefined;
}

/** Writes a file for each of `count` ranks. Returns the mesh with the cell data "part", to look at. */
export function writeParts<File extends MeshFile>(file: File, count: number, path: string): File {
  const partition = partitionMesh(file.mesh, count);
  for (const part of partFiles(file, partition, path)) writeFileAtomic(part.path, part.content);
  const values = new Float64Array(partition.owners);
  const others = file.data.filter(({ name }) => name !== 'part');
  return { ...file, data: [...others, { name: 'part', location: 'cell', components: 1, values }] };
}
