// Files that the first release read or wrote. Every later one must open them, with the same result.
import { maxDifference } from '@fem/testing';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fieldValues, solve } from '../src/index.js';

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));

test('a problem file with many keys has the solution that it states', () => {
  const { report } = solve(fixture('many-keys.yaml'));
  expect(report.mesh).toMatchObject({ cells: 480, measure: 2 });
  expect([report.method.name, report.degree, report.warnings]).toEqual(['supg', 2, []]);
  // The solution is quadratic, so the elements hold it exactly.
  expect(report.errors.maxNodal).toBeLessThan(1e-10);
  expect(maxDifference(report.probes, [3])).toBeLessThan(1e-10);
  expect(maxDifference(report.lines.middle, [2.5, 4.5, 10.5])).toBeLessThan(1e-10);
});

test.each(['scalar', 'controlled', 'system', 'adaptive'])(
  'the %s run resumes from its checkpoint of format 1',
  (name) => {
    const problem = fixture(`${name}.yaml`);
    const whole = solve(problem);
    const resumed = solve(problem, { resume: fixture(`${name}.checkpoint`) });
    expect([resumed.report.converged, resumed.report.steps]).toEqual([true, whole.report.steps]);
    for (const [field, values] of Object.entries(fieldValues(whole)))
      expect(maxDifference(fieldValues(resumed)[field], values)).toBeLessThan(1e-6);
  },
);
