// With n out of the first side, [v] = v₀ − v₁ and {q} = w q₀ + (1 − w) q₁, a face has
//   σ[u][v] − {A∇u·n}[v] − θ{A∇v·n}[u]            (Dong and Georgoulis 2021)
//   − (b·n)[u](v₀ + v₁)/2 + η|b·n|[u][v]/2        (Frerichs and John 2020)
// and the conservative form has (b·n)(u₀ + u₁)[v]/2 in place of the first term of the second line.
import type { LocalSystem } from '@fem/assembly';
import { kindOn, NaturalCondition, sample } from '@fem/assembly/parts';
import type { Penalties } from '../penalty/penalties.js';
import type { ElementValues } from './element-values.js';
import type { DgForm } from './form.js';
import { addProducts, Scratch } from './products.js';
import { Trace } from './trace.js';

/** Adds the integrals of one face after another to a local system, which has the first side's dofs first. */
export class FaceIntegrals {
  private readonly traces = [new Trace(), new Trace()];
  private readonly trial = new Scratch();
  /** At each point, what multiplies u v, and what is supplied. */
  private readonly rates = new Scratch();
  private readonly supplies = new Scratch();
  private readonly conditions = new Map<ElementValues, NaturalCondition>();

  constructor(
    private readonly form: DgForm,
    private readonly penalties: Penalties,
  ) {}

  /** The coefficients of both sides must have been evaluated. */
  addInterior(local: LocalSystem, face: number, front: ElementValues, back: ElementValues): void {
    const { traces, form, penalties } = this;
    const { pointCount, normal, dx } = front.cell.values;
    const { symmetry = 1, upwind = 1, model } = form;
    const sigma = penalties.sigma[face];
    const weight = penalties.weights[face];
    traces[0].take(front, normal, penalties.projections);
    traces[1].take(back, normal, penalties.projections);
    const natural = form.faces.facets[face] < 0 ? undefined : this.naturalCondition(face, front);
    const rate = this.rates.reserve(pointCount);

    for (let s = 0; s < 2; s++) {
      const testSign = 1 - 2 * s;
      const testWeight = s === 0 ? weight : 1 - weight;
      // A source on the face is a jump of the flux, and goes to the sides with the opposite weights.
      if (natural) this.addSupply(local, s, natural.supply, dx, 1 - testWeight, 0);
      for (let t = 0; t < 2 && !model.isLoadOnly; t++) {
        const trialSign = 1 - 2 * t;
        const trialWeight = t === 0 ? weight : 1 - weight;
        for (let q = 0; q < pointCount; q++) {
          // Where the velocity jumps, a conservative flux must still have one value.
          const bn = model.isConservative
            ? weight * traces[0].crossing[q] + (1 - weight) * traces[1].crossing[q]
            : traces[s].crossing[q];
          const central = model.isConservative ? testSign * bn : -trialSign * bn;
          rate[q] = testSign * trialSign * (sigma + (upwind * Math.abs(bn)) / 2) + central / 2;
          if (natural) rate[q] += natural.transfer[q] * (1 - testWeight) * (1 - trialWeight);
        }
        this.addBlock(local, s, t, dx, -testSign * trialWeight, -symmetry * trialSign * testWeight);
      }
    }
  }

  addBoundary(local: LocalSystem, face: number, side: ElementValues): void {
    const { form, penalties } = this;
    const { pointCount, normal, dx } = side.cell.values;
    const { symmetry = 1, model } = form;
    const facet = form.faces.facets[face];
    const isDirichlet = kindOn(model.facets, facet) === 'dirichlet';
    this.traces[0].take(side, normal, penalties.projections);
    const { crossing } = this.traces[0];
    const rate = this.rates.reserve(pointCount);

    if (isDirichlet) {
      const data = this.supplies.reserve(pointCount);
      side.placeOnSide();
      sample(
        model.facets.conditions[model.facets.conditionOf[facet]].value,
        side.cell.points,
        data,
      );
      this.addSupply(local, 0, data, dx, 0, -symmetry);
      for (let q = 0; q < pointCount; q++)
        data[q] *= rate[q] = penalties.sigma[face] + Math.max(0, -crossing[q]);
      this.addSupply(local, 0, data, dx, 1, 0);
    } else {
      const { supply, transfer } = this.naturalCondition(face, side);
      rate.set(transfer);
      this.addSupply(local, 0, supply, dx, 1, 0);
    }
    if (model.isLoadOnly) return;
    if (model.isConservative) for (let q = 0; q < pointCount; q++) rate[q] += crossing[q];
    this.addBlock(local, 0, 0, dx, isDirichlet ? -1 : 0, isDirichlet ? -symmetry : 0);
  }

  private naturalCondition(face: number, side: ElementValues): NaturalCondition {
    let condition = this.conditions.get(side);
    if (!condition) this.conditions.set(side, (condition = new NaturalCondition(side.cell)));
    side.cell.facet = this.form.faces.facets[face];
    side.placeOnSide();
    condition.evaluate();
    return condition;
  }

  /** ∫ data (onValue v + onFlux A∇v·n) for the test functions of side s. */
  private addSupply(
    { load }: LocalSystem,
    s: number,
    data: Float64Array,
    dx: Float64Array,
    onValue: number,
    onFlux: number,
  ): void {
    const { entries, dofCount } = this.traces[s];
    const first = s * this.traces[0].dofCount;
    const pointCount = dx.length;
    for (let i = 0; i < dofCount; i++) {
      for (let q = 0, at = 2 * i * pointCount; q < pointCount; q++, at++) {
        const v = onValue * entries[at] + onFlux * entries[at + pointCount];
        load[first + i] += data[q] * v * dx[q];
      }
    }
  }

  /** ∫ (rate u + ofFlux A∇u·n) v + onFlux u A∇v·n, for v on side s and u on side t. */
  private addBlock(
    { matrix, load }: LocalSystem,
    s: number,
    t: number,
    dx: Float64Array,
    ofFlux: number,
    onFlux: number,
  ): void {
    const { entries, dofCount } = this.traces[t];
    const rate = this.rates.entries;
    const pointCount = dx.length;
    const trial = this.trial.reserve(2 * dofCount * pointCount);
    for (let j = 0; j < dofCount; j++) {
      for (let q = 0, at = 2 * j * pointCount; q < pointCount; q++, at++) {
        trial[at] = (rate[q] * entries[at] + ofFlux * entries[at + pointCount]) * dx[q];
        trial[at + pointCount] = onFlux * entries[at] * dx[q];
      }
    }
    const first = this.traces[0].dofCount * (s * load.length + t);
    addProducts(this.traces[s], trial, dofCount, 2 * pointCount, matrix, first, load.length);
  }
}
