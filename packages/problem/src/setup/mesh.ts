import { compile } from '@fem/expression';
import {
  agglomerate,
  boxMesh,
  intervalMesh,
  polygonMesh,
  rectangleMesh,
  refineLocally,
  refineMesh,
  voronoiMesh,
} from '@fem/mesh';
import type { Hole, Mesh } from '@fem/mesh';
import { ranksOf } from '../distributed/cluster.js';
import { problemPart } from '../distributed/mesh-part.js';
import type { Problem } from '../problem.js';
import { MESH_KINDS, type MeshSpec } from '../schema/mesh.js';
import { ProblemFiles } from './files.js';
import { slitWarnings } from './mesh-warnings.js';
import { problemStreamlineMesh } from './streamline-mesh.js';

function generate(problem: Problem, files: ProblemFiles): Mesh {
  const {
    interval,
    rectangle,
    box,
    polygon,
    voronoi,
    file,
    'streamline-mesh': lines,
  } = problem.spec.mesh;
  if (lines) return problemStreamlineMesh(lines, problem, files);
  if (interval) return intervalMesh(interval as Parameters<typeof intervalMesh>[0]);
  if (rectangle) return rectangleMesh(rectangle as Parameters<typeof rectangleMesh>[0]);
  if (box) return boxMesh(box as Parameters<typeof boxMesh>[0]);
  if (voronoi) return voronoiMesh(voronoi as Parameters<typeof voronoiMesh>[0]);
  if (!polygon) return files.mesh(file!).mesh;
  return polygonMesh({
    ...polygon,
    holes: polygon.holes as Hole[],
    size: compile(polygon.size, ['x', 'y']),
  });
}

function wholeMesh(problem: Problem, files: ProblemFiles): Mesh {
  const { spec, source } = problem;
  const { refine, hanging, agglomerate: merging } = spec.mesh;
  if (!problem.hasMesh) throw source.error(['fields'], 'This system of ODEs has no mesh.');
  const kind = MESH_KINDS.find((key) => spec.mesh[key] !== undefined)!;
  let mesh = source.at(['mesh', kind], () => generate(problem, files));
  mesh = source.at(['mesh', 'refine'], () => refineMesh(mesh, refine));
  if (hanging) {
    const where = compile(hanging.where, ['x', 'y', 'z']);
    mesh = source.at(['mesh', 'hanging'], () => refineLocally(mesh, { ...hanging, where }));
  }
  return merging ? source.at(['mesh', 'agglomerate'], () => agglomerate(mesh, merging)) : mesh;
}

function ownMesh(problem: Problem, files: ProblemFiles): Mesh {
  const whole = (): Mesh => wholeMesh(problem, files);
  return ranksOf(problem).count > 1 ? problemPart(problem, files, whole) : whole();
}

/** The mesh of a problem: generated or read, and then refined and merged. On several ranks, this one's part. */
export function problemMesh(problem: Problem): Mesh {
  return ownMesh(problem, new ProblemFiles(problem));
}

/** What a solve starts from: the mesh, and the files read so far, which may hold data too. */
export interface Domain {
  readonly mesh: Mesh;
  readonly files: ProblemFiles;
  readonly warnings: readonly string[];
}

/** Has entries only while `onOneDomain` runs. */
const sharedDomains = new WeakMap<MeshSpec, Domain>();

export function problemDomain(problem: Problem): Domain {
  const { spec, source } = problem;
  const shared = sharedDomains.get(spec.mesh);
  if (shared) return shared;
  const files = new ProblemFiles(problem);
  const mesh = ownMesh(problem, files);
  if (spec.plot.slice && mesh.dimension < 3)
    throw source.error(['plot', 'slice'], 'Only a 3D mesh can be sliced.');
  const slits = spec.mesh.file && !mesh.part ? slitWarnings(mesh) : [];
  return { mesh, files, warnings: [...slits, ...files.warnings] };
}

/** Runs `work`, in which all solves of the problem, by whatever method, share one mesh. */
export function onOneDomain<T>(problem: Problem, work: () => T): T {
  if (problem.hasMesh) sharedDomains.set(problem.spec.mesh, problemDomain(problem));
  try {
    return work();
  } finally {
    sharedDomains.delete(problem.spec.mesh);
  }
}
