import { FemError } from '@fem/core';
import { cellDiameter, type Mesh } from '@fem/mesh';

/** A batch of points in one cell, at which a field is evaluated. */
export interface Points {
  readonly mesh: Mesh;
  readonly cell: number;
  readonly count: number;
  /** Coordinates that the mesh lacks are 0. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  /** The same points on the reference cell, `mesh.dimension` numbers each. */
  readonly reference: Float64Array;
  readonly time: number;
  /** The current iterate at the points. */
  readonly u: Float64Array;
}

/** What a field can be differentiated by. */
export type Variable = 'x' | 'y' | 'z' | 'u';

/** A scalar that varies, evaluated a batch at a time. */
export interface Field {
  evaluate(points: Points, out: Float64Array): void;
  /** Its degree, if it is a polynomial in each cell. That lets assembly take a smaller rule. */
  readonly degree?: number;
  /** Its value, if it is the same everywhere. */
  readonly constant?: number;
  /** True if it reads `points.u`, which makes the problem nonlinear. */
  readonly usesSolution?: boolean;
  /** False if it does not read `points.time`, so that time steps can keep what they assembled. */
  readonly usesTime?: boolean;
  /** The exact partial derivative. Without it, differences are taken. */
  derivative?(variable: Variable): Field;
  /** What error messages call it. */
  readonly label?: string;
}

/** True unless the field is known to stay the same at all times. */
export function variesInTime({ usesTime, constant }: Field): boolean {
  return usesTime ?? constant === undefined;
}

/** A function depends on time if it declares `t`, as a plain parameter with no default. */
export type Coefficient = number | ((x: number, y: number, z: number, t: number) => number) | Field;

/** A coefficient whose value makes no sense at some point. */
export class CoefficientError extends FemError {
  /** True if another iterate might avoid it. */
  readonly dependsOnIterate: boolean;

  constructor(field: Field, fault: string, points: Points, q: number) {
    const short = (value: number): number => +value.toPrecision(6);
    const place = [points.x[q], points.y[q], points.z[q]].slice(0, points.mesh.dimension);
    const iterate = field.usesSolution ? `, where u = ${short(points.u[q])}` : '';
    super(
      'invalid-input',
      `${field.label} ${fault} at (${place.map(short).join(', ')})${iterate}.`,
    );
    this.dependsOnIterate = field.usesSolution === true;
  }
}

/** What `compute` gives, or NaN if the iterate lies outside the domain of a coefficient. */
export function unlessOutside(compute: () => number): number {
  try {
    return compute();
  } catch (error) {
    if (error instanceof CoefficientError && error.dependsOnIterate) return NaN;
    throw error;
  }
}

/** A coefficient that depends on the solution, such as a conductivity k(u). */
export function ofSolution(
  f: (u: number, x: number, y: number, z: number, t: number) => number,
): Field {
  return {
    usesSolution: true,
    usesTime: f.length > 4,
    evaluate({ count, u, x, y, z, time }, out) {
      for (let q = 0; q < count; q++) out[q] = f(u[q], x[q], y[q], z[q], time);
    },
  };
}

function constantField(value: number): Field {
  return {
    constant: value,
    degree: 0,
    evaluate: ({ count }, out) => void out.fill(value, 0, count),
    derivative: () => constantField(0),
  };
}

/** Any coefficient as a field. `label` names it in errors, unless it has a name of its own. */
export function toField(coefficient: Coefficient, label: string): Field {
  if (typeof coefficient === 'number') return { ...constantField(coefficient), label };
  if (typeof coefficient === 'function') {
    return {
      label,
      usesTime: coefficient.length > 3,
      evaluate({ count, x, y, z, time }, out) {
        for (let q = 0; q < count; q++) out[q] = coefficient(x[q], y[q], z[q], time);
      },
    };
  }
  if (typeof coefficient?.evaluate !== 'function') {
    throw new FemError('invalid-input', `${label} must be a number, a function or a field.`);
  }
  return coefficient.label ? coefficient : Object.create(coefficient, { label: { value: label } });
}

/** Evaluates a field, and refuses values that are not finite. */
export function sample(field: Field, points: Points, out: Float64Array): void {
  field.evaluate(points, out);
  for (let q = 0; q < points.count; q++) {
    if (Number.isFinite(out[q])) continue;
    const fault = Number.isNaN(out[q]) ? 'is not a number (NaN)' : 'is infinite';
    throw new CoefficientError(field, fault, points, q);
  }
}

/** A central difference, with a step that is a small part of the cell or of the solution. */
function differenceQuotient(field: Field, variable: Variable): Field {
  let moved = new Float64Array(0);
  let behind = moved;
  return {
    usesSolution: field.usesSolution,
    evaluate(points, out) {
      const { mesh, cell, count, x, y, z, reference, time, u } = points;
      if (moved.length < count)
        [moved, behind] = [new Float64Array(count), new Float64Array(count)];
      const shifted = { mesh, cell, count, x, y, z, reference, time, u, [variable]: moved };
      const at = points[variable];
      const size = cellDiameter(mesh, cell);
      const step = (q: number): number => 1e-4 * (variable === 'u' ? Math.abs(at[q]) : size);
      for (let q = 0; q < count; q++) moved[q] = at[q] - step(q);
      field.evaluate(shifted, behind);
      for (let q = 0; q < count; q++) moved[q] = at[q] + step(q);
      field.evaluate(shifted, out);
      for (let q = 0; q < count; q++) out[q] = step(q) && (out[q] - behind[q]) / (2 * step(q));
    },
  };
}

const derivatives = new WeakMap<Field, Partial<Record<Variable, Field>>>();

/** The partial derivative of a field: exact where the field knows it. */
export function derivativeOf(field: Field, variable: Variable): Field {
  let known = derivatives.get(field);
  if (!known) derivatives.set(field, (known = {}));
  if (known[variable]) return known[variable];
  const isZero = variable === 'u' && !field.usesSolution;
  const derivative = isZero
    ? 0
    : (field.derivative?.(variable) ?? differenceQuotient(field, variable));
  return (known[variable] = toField(derivative, `The derivative of ${field.label}`));
}

/** The names of the coordinates, in order. */
export const AXES = ['x', 'y', 'z'] as const;
