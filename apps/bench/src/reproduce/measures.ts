import { compile } from '@fem/expression';
import type { Problem, Solution } from '@fem/problem';

/** A parameter that the problem gives as a number. */
export const parameterOf = ({ data }: Problem, name: string): number =>
  Number((data.parameters as Record<string, unknown>)[name]);

export const exactOf = ({ spec }: Problem): ((x: number, y: number) => number) =>
  compile(spec.exact!, ['x', 'y']);

export interface Node {
  readonly x: number;
  readonly y: number;
  readonly u: number;
}

/** The nodes of a solution in 2D. */
export const nodesOf = ({ space: { dofCoordinates }, u }: Solution): Node[] =>
  Array.from(u, (value, i) => ({
    x: dofCoordinates[2 * i],
    y: dofCoordinates[2 * i + 1],
    u: value,
  }));

export const largest = (values: readonly number[]): number =>
  values.reduce((a, b) => Math.max(a, b));

export const least = (values: readonly number[]): number => values.reduce((a, b) => Math.min(a, b));

export const spread = (values: readonly number[]): number => largest(values) - least(values);

/** The range of u over the vertices, whose values come before those of any bubbles. */
export const vertexRange = ({ space, u }: Solution): number =>
  spread([...u.subarray(0, space.mesh.vertexCount)]);
