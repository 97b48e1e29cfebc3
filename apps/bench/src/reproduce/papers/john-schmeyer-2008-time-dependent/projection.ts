import { forEachCell, type Field, type Model } from '@fem/assembly';
import { sample } from '@fem/assembly/parts';
import { referenceCells } from '@fem/mesh';
import { cellQuadrature } from '@fem/spaces';

/** The L² projection onto polynomials in each cell, by the model's rule, on affine cells of one shape in 2D. */
export class CellProjection {
  private readonly tables = new WeakMap<Float64Array, Float64Array[]>();
  private readonly powers: [number, number][] = [];
  private readonly rule;

  constructor(
    private readonly model: Model,
    degree: number,
  ) {
    const shape = referenceCells[model.space.mesh.cellShapes[0]];
    this.rule = cellQuadrature(shape, model.quadrature!);
    for (let a = 0; a <= degree; a++)
      for (let b = 0; b <= (shape.isSimplex ? degree - a : degree); b++) this.powers.push([a, b]);
  }

  /** The values of an orthonormal basis at reference points, by Gram–Schmidt on the monomials. */
  private basisAt(points: Float64Array): Float64Array[] {
    const known = this.tables.get(points);
    if (known) return known;
    const { weights } = this.rule;
    const all = [...this.rule.points, ...points];
    const dot = (f: Float64Array, g: Float64Array): number =>
      weights.reduce((sum, weight, q) => sum + weight * f[q] * g[q], 0);
    const basis: Float64Array[] = [];
    for (const [a, b] of this.powers) {
      const monomial = new Float64Array(all.length / 2).map(
        (_, q) => all[2 * q] ** a * all[2 * q + 1] ** b,
      );
      const rest = basis.reduce((f, g) => {
        const part = dot(f, g);
        return f.map((value, q) => value - part * g[q]);
      }, monomial);
      const norm = Math.sqrt(dot(rest, rest));
      basis.push(rest.map((value) => value / norm));
    }
    const table = basis.map((values) => values.subarray(weights.length));
    this.tables.set(points, table);
    return table;
  }

  /** The coefficients in that basis of a field at one time, cell after cell. */
  coefficients(field: Field, time: number): Float64Array {
    const { model, rule } = this;
    const basis = this.basisAt(rule.points);
    const out = new Float64Array(model.space.mesh.cellCount * basis.length);
    const values = new Float64Array(rule.weights.length);
    forEachCell({ ...model, time }, { degree: () => model.quadrature! }, (cell) => () => {
      cell.mapPoints();
      sample(field, cell.points, values);
      for (let k = 0, at = cell.points.cell * basis.length; k < basis.length; k++, at++)
        for (let q = 0; q < values.length; q++)
          out[at] += rule.weights[q] * basis[k][q] * values[q];
    });
    return out;
  }

  /** The field whose coefficients are a function of time. */
  field(coefficientsAt: (time: number) => Float64Array): Field {
    let [now, coefficients] = [0, coefficientsAt(0)];
    return {
      evaluate: ({ cell, count, reference, time }, out) => {
        if (time !== now) [now, coefficients] = [time, coefficientsAt(time)];
        const basis = this.basisAt(reference);
        for (let q = 0; q < count; q++) {
          let sum = 0;
          for (let k = 0; k < basis.length; k++)
            sum += coefficients[cell * basis.length + k] * basis[k][q];
          out[q] = sum;
        }
      },
    };
  }
}
