import { Piecewise } from './piecewise.js';

/** −εu″ + bu′ = f on (0, length) with b > 0, and the values at the two ends. */
export interface IntervalProblem {
  readonly length: number;
  readonly eps: number;
  readonly b: (x: number) => number;
  readonly f: (x: number) => number;
  readonly inflow: number;
  readonly outflow: number;
}

/** Smooth data need no piece shorter than this part of the interval. Kinks and jumps do. */
const SMOOTH = 1e-4;

/** Pieces that resolve the data, and whether these are smooth. */
export function piecesOf({ length, b, f }: IntervalProblem): {
  breaks: readonly number[];
  isSmooth: boolean;
} {
  const ofVelocity = Piecewise.fit([0, length], (x) => 1 / b(x));
  const { breaks } = Piecewise.fit(ofVelocity.breaks, (x) => f(x) / b(x));
  return { breaks, isSmooth: breaks.slice(1).every((to, k) => to - breaks[k] > SMOOTH * length) };
}

/** The outer terms: b u₀′ = f and b u_j′ = u_(j−1)″, each 0 at the inflow. */
function outerTerms(
  { b, f }: IntervalProblem,
  breaks: readonly number[],
  order: number,
): Piecewise[] {
  const slopes = [Piecewise.on(breaks, (x) => f(x) / b(x))];
  for (let j = 1; j <= order; j++) {
    const curvature = slopes[j - 1].derivative();
    slopes.push(Piecewise.on(breaks, (x) => curvature.at(x) / b(x)));
  }
  return slopes.map((slope) => slope.integral());
}

/** The b_j of b = Σ b_j (length − x)^j. */
function taylorAtOutflow({ length, b }: IntervalProblem, order: number): number[] {
  let derivative = Piecewise.fit([0, length], b);
  const terms = [b(length)];
  for (let j = 1, factor = -1; j <= order; j++, factor /= -j) {
    derivative = derivative.derivative();
    terms.push(factor * derivative.at(length));
  }
  return terms;
}

/**
 * The coefficients of the p_s in the layer terms p_s(ξ) e^(−b₀ξ), given their values at 0:
 * −p_s″ + b₀ p_s′ = Σ b_j ξ^j (p′_(s−j) − b₀ p_(s−j)).
 */
function layerPolynomials(b: readonly number[], atOutflow: readonly number[]): number[][] {
  const polynomials: number[][] = [];
  atOutflow.forEach((value, s) => {
    const right = new Array<number>(2 * s).fill(0);
    for (let j = 1; j <= s; j++) {
      const p = polynomials[s - j];
      p.forEach((term, k) => (right[k + j] += b[j] * ((k + 1) * (p[k + 1] ?? 0) - b[0] * term)));
    }
    const p = new Array<number>(2 * s + 1).fill(value);
    for (let k = 2 * s - 1; k >= 0; k--)
      p[k + 1] = (right[k] + (k + 2) * (k + 1) * (p[k + 2] ?? 0)) / (b[0] * (k + 1));
    polynomials.push(p);
  });
  return polynomials;
}

/** Σ ε^j (u_j(x) + v_j(ξ)) up to j = order, with ξ = (length − x)/ε. Its error is O(ε^(order + 1)). */
export function intervalExpansion(
  problem: IntervalProblem,
  breaks: readonly number[],
  order: number,
): (x: number) => number {
  const { length, eps, inflow, outflow } = problem;
  const outer = outerTerms(problem, breaks, order);
  const b = taylorAtOutflow(problem, order);
  const layers = layerPolynomials(
    b,
    outer.map((term, j) => (j === 0 ? outflow - inflow : 0) - term.at(length)),
  );
  return (x) => {
    const xi = (length - x) / eps;
    const decay = Math.exp(-b[0] * xi);
    return outer.reduce((sum, term, j) => {
      const layer = decay && decay * layers[j].reduceRight((p, factor) => p * xi + factor);
      return sum + eps ** j * (term.at(x) + layer);
    }, inflow);
  };
}
