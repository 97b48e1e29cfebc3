import { sampleAtDofs } from '@fem/assembly';
import { AXES, toField, variesInTime } from '@fem/assembly/parts';
import type { Space } from '@fem/spaces';
import { recall } from '@fem/time/parts';
import { isCoupling, sampleCoupling, type CoupledCoefficient } from './coupling.js';

/** The values at the dofs, at a time, where `valuesOf` gives those of a field. */
export type NodalSampler = (time: number, valuesOf: (name: string) => Float64Array) => Float64Array;

export function nodalSampler(
  space: Space,
  coefficient: CoupledCoefficient,
  label: string,
): NodalSampler {
  const { dofCount, dofCoordinates, mesh } = space;
  if (!isCoupling(coefficient)) {
    const field = toField(coefficient, label);
    const sampled = recall((time: number) => sampleAtDofs(space, field, time), 3);
    return (time) => sampled(variesInTime(field) ? time : 0);
  }
  const vector = (): Float64Array => new Float64Array(dofCount);
  const coordinates = coefficient.variables.map((name) => {
    const m = AXES.findIndex((axis) => axis === name);
    if (m < 0) return undefined;
    return vector().map((_, i) =>
      m < mesh.dimension ? dofCoordinates[mesh.dimension * i + m] : 0,
    );
  });
  return (time, valuesOf) => {
    const inputs = coefficient.variables.map(
      (name, k) => coordinates[k] ?? (name === 't' ? vector().fill(time) : valuesOf(name)),
    );
    return sampleCoupling(coefficient, dofCount, inputs, vector());
  };
}
