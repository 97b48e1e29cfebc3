import { timeSteps } from '@fem/time';
import { expect, test } from 'vitest';
import { odeSystem } from '../src/index.js';

const warningsOf = (step) => {
  const growth = odeSystem({ a: { initial: 1, reaction: -2 } });
  return [...timeSteps(growth, { end: 2, step })].flatMap(({ warnings }) => warnings);
};

test('nsfd warns when a negative reaction makes a field change its sign', () => {
  expect(warningsOf(1)[0]).toMatch(/reaction of a is too negative/);
  expect(warningsOf(0.25)).toEqual([]);
});
