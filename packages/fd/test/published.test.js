import { errors } from '@fem/assembly';
import { lastDigitsOff } from '@fem/testing';
import { expect, test } from 'vitest';
import { finiteDifference } from '../src/index.js';
import { IMPULSE, TABLE_4 } from '@fem/published/john-novo-2012-non-oscillatory';
import { impulse, rotatingBodies, run, square } from './support.js';

test.each(['upwind', 'eno', 'weno'])('%s carries the impulse along its grid line', (convection) => {
  // Diffusion across the flow is far below the printed digits, so two rows of cells are enough.
  const method = finiteDifference(square({ cells: [128, 2] }), impulse, { convection });
  const history = [0];
  run(method, { end: 1.5, step: 1e-3 }, (_, stepper) => history.push(stepper.solution().u[257]));
  IMPULSE.times.forEach((time, k) => {
    expect(lastDigitsOff(history[Math.round(1000 * time)], IMPULSE[convection][k])).toBe(0);
  });
});

test.each(['upwind', 'eno', 'weno'])('%s meets Table 4', { timeout: 60000 }, (convection) => {
  const space = square({ cells: 128 });
  const { equation, initial, exactAt } = rotatingBodies;
  const method = finiteDifference(space, equation, { convection });
  // The midpoint rule on 16 pieces. It and the printed digits each leave about 0.3 %.
  const samples = Array.from({ length: 16 }, (_, k) => Math.round((628 * (k + 0.5)) / 16));
  let sum = 0;
  run(method, { initial, end: 6.28, step: 0.01 }, (time, stepper) => {
    if (!samples.includes(Math.round(100 * time))) return;
    sum += errors(space, stepper.solution().u, exactAt(time), { quadrature: 5 }).l2 ** 2;
  });
  expect(Math.abs(Math.sqrt((6.28 * sum) / 16) / TABLE_4[convection][0.01] - 1)).toBeLessThan(
    0.006,
  );
});
