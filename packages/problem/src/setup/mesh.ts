import { compile } from '@fem/expression';
import { boxMesh, intervalMesh, polygonMesh, rectangleMesh, refineMesh } from '@fem/mesh';
import type { Hole, Mesh } from '@fem/mesh';
import type { Problem } from '../problem.js';
import { ProblemFiles } from './files.js';
import { problemStreamlineMesh } from './streamline-mesh.js';

function generate(problem: Problem, files: ProblemFiles): Mesh {
  const { interval, rectangle, box, polygon, file, 'streamline-mesh': lines } = problem.spec.mesh;
  if (lines) return problemStreamlineMesh(lines, problem, files);
  if (interval) return intervalMesh(interval as Parameters<typeof intervalMesh>[0]);
  if (rectangle) return rectangleMesh(rectangle as Parameters<typeof rectangleMesh>[0]);
  if (box) return boxMesh(box as Parameters<typeof boxMesh>[0]);
  if (!polygon) return files.mesh(file!).mesh;
  return polygonMesh({
    ...polygon,
    holes: polygon.holes as Hole[],
    size: compile(polygon.size, ['x', 'y']),
  });
}

/** The mesh of a problem: generated or read, and then refined. */
export function problemMesh(problem: Problem, files = new ProblemFiles(problem)): Mesh {
  const { spec, source } = problem;
  const kind = Object.keys(spec.mesh).find((key) => key !== 'refine')!;
  const coarse = source.at(['mesh', kind], () => generate(problem, files));
  return spec.mesh.refine === 0
    ? coarse
    : source.at(['mesh', 'refine'], () => refineMesh(coarse, spec.mesh.refine));
}
