import { FemError } from '@fem/core';
import { Scanner } from './bytes/scanner.js';
import { readGmsh } from './gmsh/read-gmsh.js';
import { type MeshFile, parseNamed } from './reading.js';
import { quoted } from './text.js';
import { readVtk } from './vtk/read-vtk.js';
import { readVtu } from './vtk/read-vtu.js';

/** Files that are given in place of a mesh by mistake, known by how they start. */
const MISTAKES: readonly (readonly [RegExp, string])[] = [
  [/^$/, 'The file is empty. Save the mesh again.'],
  [/^version https:\/\/git-lfs/, 'This is a Git LFS pointer. Fetch the mesh with "git lfs pull".'],
  // gzip starts with a control character, which is skipped, and then what decodes as ‹.
  [/^(‹|PK\p{Cc})/u, 'This is a compressed archive. Unpack it first.'],
  [
    /^\s*(SetFactory|Point|Rectangle|Disk|Box) ?\(/m,
    'This is a Gmsh geometry, not a mesh. Mesh it with "gmsh -2" or "gmsh -3", and give the .msh file.',
  ],
  [/^\(\d+ /, 'This is a Fluent mesh, not a Gmsh one. Open it in ParaView and save it as .vtu.'],
];

function parseAnyMesh(bytes: Uint8Array): MeshFile {
  const input = new Scanner(bytes);
  input.skipBlanks();
  const start = input.text(input.position, bytes.length);
  if (start.startsWith('<')) return readVtu(bytes);
  if (/^#\s*vtk\s+DataFile/i.test(start)) return readVtk(bytes);
  if (/^[ \t]*\$[a-z]/im.test(start)) return readGmsh(bytes);
  const mistake = MISTAKES.find(([pattern]) => pattern.test(start));
  throw new FemError(
    'invalid-file',
    mistake?.[1] ??
      `The file starts with ${quoted(input.line())}, so it is not a Gmsh (.msh), VTU or legacy ` +
        'VTK mesh. Convert it to one of these with Gmsh, ParaView or meshio.',
  );
}

/**
 * Reads a Gmsh, VTU or legacy VTK mesh with its data. The content decides which format it is.
 * @param name What to call the file in error messages.
 */
export function readMesh(content: Uint8Array | string, name?: string): MeshFile {
  return parseNamed(parseAnyMesh, content, name);
}
