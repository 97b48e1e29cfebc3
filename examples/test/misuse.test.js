// The slips that a newcomer makes when putting the packages together.
import { afc } from '@fem/afc';
import { boundaryFluxes, galerkin } from '@fem/assembly';
import { FemError } from '@fem/core';
import { writeVtu } from '@fem/io';
import { rectangleMesh } from '@fem/mesh';
import { solveSystem } from '@fem/solvers';
import { lagrangeSpace } from '@fem/spaces';
import { supg } from '@fem/stabilize';
import { fct, timeSteps } from '@fem/time';
import { expect, test } from 'vitest';

const mesh = rectangleMesh({ cells: 2 });
const space = lagrangeSpace(mesh);
const equation = { diffusion: 1, boundary: [{ on: 'all', dirichlet: 0 }] };
const u = new Float64Array(space.dofCount);

test.each([
  ['a mesh for a space', () => galerkin(mesh, equation), /lagrangeSpace/],
  ['the same for afc', () => afc(mesh, equation), /lagrangeSpace/],
  ['an option of no use', () => galerkin(space, equation, { tau: 1 }), /"tau"/],
  ['a method in time as a system', () => solveSystem(fct(space, equation)), /timeSteps/],
  ['a system as a method in time', () => timeSteps(supg(space, equation), { end: 1 }), /steadyIn/],
  ['values of another space', () => boundaryFluxes(supg(space, equation), u.slice(1)), /9 .* 8/],
  ['bare values as data', () => writeVtu(mesh, u), /list of \{ name/],
  ['data by name', () => writeVtu(mesh, { u }), /list of \{ name/],
])('%s is an error that says what to do', (_, slip, advice) => {
  expect(slip).toThrow(FemError);
  expect(slip).toThrow(advice);
});
