import type { MeshFile } from '@fem/io';
import { gridPart, meshPart, partitionMesh, refinePart } from '@fem/mesh';
import type { GridOptions, Mesh, Submesh } from '@fem/mesh';
import type { Problem } from '../problem.js';
import type { ProblemFiles } from '../setup/files.js';
import { slitWarnings } from '../setup/mesh-warnings.js';
import { ranksOf } from './cluster.js';
import { isPartsFile, meshDigest } from './part-files.js';
import { checkProblemOnRanks } from './support.js';

/** From this many cells on, reading the whole mesh on each rank is worth a warning. */
const LARGE_MESH = 2e6;

function ownPart(problem: Problem, whole: Mesh): Submesh {
  const { rank, count } = ranksOf(problem);
  return meshPart(whole, partitionMesh(whole, count), rank);
}

/** Cuts down each file that holds the mesh with this digest. */
function cutter({ mesh, data: cut }: Submesh, digest: string): (file: MeshFile) => MeshFile {
  return (file) => (meshDigest(file.mesh) === digest ? { mesh, data: file.data.map(cut) } : file);
}

function filePart(problem: Problem, files: ProblemFiles, name: string): Mesh {
  const { mesh } = files.mesh(name);
  if (isPartsFile(name)) return mesh;
  const part = ownPart(problem, mesh);
  files.warnings.push(...slitWarnings(mesh));
  if (mesh.cellCount >= LARGE_MESH) {
    files.warnings.push(
      `Every rank has read all of ${name}. To save that time and memory, cut it once with "fem mesh ${name} --partition ${ranksOf(problem).count}".`,
    );
  }
  files.keepOnly(cutter(part, meshDigest(mesh)));
  return part.mesh;
}

/**
 * This rank's part of a problem's mesh. Grids are built and files refined part by part; other meshes
 * are cut from the `whole`.
 */
export function problemPart(problem: Problem, files: ProblemFiles, whole: () => Mesh): Mesh {
  checkProblemOnRanks(problem);
  const { spec, source } = problem;
  const { rank, count } = ranksOf(problem);
  const { file, refine } = spec.mesh;
  const kind = (['interval', 'rectangle', 'box', 'file'] as const).find((key) => spec.mesh[key]);
  if (!kind || spec.mesh.hanging || spec.mesh.agglomerate) return ownPart(problem, whole()).mesh;
  const coarse = source.at(['mesh', kind], () =>
    file
      ? filePart(problem, files, file)
      : gridPart({ [kind]: spec.mesh[kind] } as GridOptions, count, rank),
  );
  return source.at(['mesh', 'refine'], () => refinePart(coarse, refine));
}
