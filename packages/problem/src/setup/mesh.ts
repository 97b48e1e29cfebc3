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
import { MESH_KINDS } from '../schema/mesh.js';
import { ProblemFiles } from './files.js';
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

/** The mesh of a problem: generated or read, and then refined and merged. On several ranks, this one's part. */
export function problemMesh(problem: Problem, files = new ProblemFiles(problem)): Mesh {
  const whole = (): Mesh => wholeMesh(problem, files);
  return ranksOf(problem).count > 1 ? problemPart(problem, files, whole) : whole();
}
