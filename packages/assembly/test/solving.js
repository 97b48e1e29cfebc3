import { boxMesh, intervalMesh, rectangleMesh } from '@fem/mesh';
import { solveSystem } from '@fem/solvers';
import { lagrangeSpace } from '@fem/spaces';
import { galerkin } from '../src/index.js';

/** The unit interval, square or cube, of each shape. */
export const grids = {
  interval: (cells) => intervalMesh({ cells }),
  triangle: (cells) => rectangleMesh({ cells }),
  quad: (cells) => rectangleMesh({ cells, shape: 'quad' }),
  tetrahedron: (cells) => boxMesh({ cells }),
  hexahedron: (cells) => boxMesh({ cells, shape: 'hexahedron' }),
};

export function solveGalerkin(mesh, equation, spaceOptions, solverOptions) {
  const space = lagrangeSpace(mesh, spaceOptions);
  const system = galerkin(space, equation);
  return { space, system, ...solveSystem(system, solverOptions) };
}

/** The mesh with regions made of the cells whose centre passes a test. */
export function withRegions(mesh, tests) {
  const { dimension, coordinates, cellStart, cellVertices } = mesh;
  const centre = (cell) => {
    const vertices = [...cellVertices.subarray(cellStart[cell], cellStart[cell + 1])];
    return Array.from(
      { length: dimension },
      (_, m) =>
        vertices.reduce((sum, v) => sum + coordinates[dimension * v + m], 0) / vertices.length,
    );
  };
  const all = Int32Array.from(mesh.cellShapes.keys());
  const regions = Object.entries(tests).map(([name, holds]) => ({
    name,
    cells: all.filter((cell) => holds(...centre(cell))),
  }));
  return { ...mesh, regions };
}
