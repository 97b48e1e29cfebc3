import { lastDigitsOff } from '@fem/testing';
import { expect, test } from 'vitest';
import { fct, timeSteps } from '../src/index.js';
import { integratedErrors, spaceOrder, squares, timeOrder } from './problems.js';
import { spaceOrderErrors, timeOrderErrors } from '@fem/published/jha-ahmed-fct-analysis';

test.each([
  ['linear', 8, 1e-3, spaceOrder, spaceOrderErrors.linear[8]],
  ['nonlinear', 8, 1e-3, spaceOrder, spaceOrderErrors.nonlinear[8]],
  ['linear', 64, 1 / 20, timeOrder, timeOrderErrors[20]],
])('%s fct on %i² squares with the step %f', (variant, n, step, { equation, exact }, row) => {
  const method = fct(squares(n, 'triangle'), equation, { variant, predictor: 'half-step' });
  const steps = timeSteps(method, { end: 1, step, scheme: 'backward-euler' });
  const computed = integratedErrors(steps, exact);
  expect(computed.map((error, k) => lastDigitsOff(error, row[k]))).toEqual([0, 0]);
});
