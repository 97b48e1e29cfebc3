import { readMesh } from '@fem/io';
import { boundingBox } from '@fem/mesh';
import { extentOf } from '@fem/plot/parts';
import type { MeshSummary } from './mesh-summary.js';

function summarize(file: string, bytes: Uint8Array): MeshSummary {
  const { mesh, data } = readMesh(bytes, file);
  const { min, max } = boundingBox(mesh);
  const vectors = data.find(
    ({ components }) => components > 1 && components >= mesh.dimension && components <= 3,
  );
  const speed = vectors && Math.max(...extentOf([vectors.values]).map(Math.abs));
  return {
    file,
    dimension: mesh.dimension,
    length: Math.max(...max.map((end, axis) => end - min[axis])),
    boundaries: mesh.boundaries.map(({ name }) => name),
    regions: mesh.regions.map(({ name }) => name),
    flow: speed ? { name: vectors.name, speed } : undefined,
  };
}

onmessage = ({ data: { file, bytes } }: MessageEvent<{ file: string; bytes: Uint8Array }>) => {
  try {
    postMessage(summarize(file, bytes));
  } catch (error) {
    postMessage((error as Error).message);
  }
};
