import { petscRanks } from '@fem/testing';
import { describe, expect, test } from 'vitest';

const mpiexec = petscRanks();

function onRanks(count, program) {
  const start = `
    import { FemError } from '@fem/core';
    import { loadPetsc } from './dist/index.js';
    const petsc = loadPetsc();
    const { ranks } = petsc;
    const { rank } = ranks;
    const caught = (work) => { try { work(); } catch (error) { return error.code + ' ' + error.message; } };
    const show = (value) => { const all = ranks.gather(value); if (rank === 0) console.log(JSON.stringify(all)); };`;
  const cwd = new URL('..', import.meta.url);
  return mpiexec(count, ['--input-type=module', '-e', start + program], { cwd });
}

describe.skipIf(!mpiexec)('ranks', () => {
  test('reduce alike, share the error of any one of them, and notice when they are out of step', () => {
    const { stdout, status } = onRanks(
      3,
      `
      show([ranks.sum(rank + 0.1), ranks.min(rank), String(ranks.max(rank === 1 ? NaN : 0)), ranks.some(rank === 2)]);
      show(ranks.collect('r' + rank));
      show(caught(() => ranks.together(() => ranks.together(() => {
        if (rank > 0) throw new FemError('invalid-mesh', 'Fault ' + rank);
        ranks.sum(1);
      }))));
      show(caught(() => ranks.together(() => (rank === 1 ? ranks.max(1) : ranks.sum(1)))));
      if (rank === 0) console.log(JSON.stringify(caught(() => ranks.sum(1))));`,
    );
    const thrice = (value) => [value, value, value];
    expect(
      stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).toEqual([
      thrice([0.1 + 1.1 + 2.1, 0, 'NaN', true]),
      [['r0', 'r1', 'r2'], [], []],
      thrice('invalid-mesh Fault 1'),
      thrice('undefined The ranks have fallen out of step'),
      'undefined Rank 1 has ended early',
    ]);
    expect(status).toBe(0);
  });

  test('are ended by one that fails inside PETSc while the others wait there', () => {
    const { stderr, status } = onRanks(
      2,
      `
      const { galerkin } = await import('@fem/assembly');
      const { gridPart } = await import('@fem/mesh');
      const { solveSystem } = await import('@fem/solvers');
      const { lagrangeSpace } = await import('@fem/spaces');
      const space = petsc.share(lagrangeSpace(gridPart({ rectangle: {} }, 2, rank)));
      const solver = petsc.solver({ options: '-pc_type bjacobi -sub_pc_type ' + ['ilu', 'nothing'][rank] });
      solveSystem(galerkin(space, { diffusion: 1, reaction: 1, source: 1 }), { linear: { solver } });`,
    );
    expect(stderr.match(/^error: .*/gm)).toEqual([
      expect.stringMatching(/On rank 1: PETSc failed in KSPSolve.*nothing/),
    ]);
    expect(status).toBe(1);
  });
});
