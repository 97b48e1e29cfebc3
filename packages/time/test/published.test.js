import { lastDigitsOff } from '@fem/testing';
import { expect, test } from 'vitest';
import { fct, timeSteps } from '../src/index.js';
import { integratedErrors, spaceOrder, squares, timeOrder } from './problems.js';
import { spaceOrderErrors, timeOrderErrors } from './published/jha-ahmed.js';

test.each([
  ...spaceOrderErrors.map(([variant, n, ...row]) => [variant, n, 1e-3, spaceOrder, row]),
  ...timeOrderErrors.map(([step, ...row]) => ['linear', 64, step, timeOrder, row]),
])('%s fct on %i² squares with the step %f', (variant, n, step, { equation, exact }, row) => {
  const method = fct(squares(n, 'triangle'), equation, { variant, predictor: 'half-step' });
  const steps = timeSteps(method, { end: 1, step, scheme: 'backward-euler' });
  const computed = integratedErrors(steps, exact);
  expect(computed.map((error, k) => lastDigitsOff(error, row[k]))).toEqual([0, 0]);
});
