import { streamlineTracer } from '@fem/mesh/parts';
import { cornerLayer, parabolicLayer } from './layers.js';
import { integrate, Piecewise } from './piecewise.js';
import { placeOf, type Point, type Side } from './sides.js';

type Scalar = (x: number, y: number) => number;

/** −εΔu + b·∇u = f on a convex polygon, with Dirichlet data. */
export interface PolygonProblem {
  readonly sides: readonly Side[];
  readonly eps: number;
  readonly b: (x: number, y: number) => Point;
  readonly isUniform: boolean;
  readonly f: Scalar;
  readonly isSourceConstant: boolean;
  /** The data of each boundary condition. */
  readonly data: readonly Scalar[];
}

/** Below this sine the flow runs along a side; and an angle this near to π/m is that angle. */
const SLACK = 1e-6;
const SAMPLES = 64;
/** The tolerance of integrals along traced streamlines, which are not much more accurate. */
const ALONG_CURVES = 1e-7;
/** Past this many widths, a layer is below rounding. */
const LAYER_END = 40;

/** 1 where the flow leaves all along a side, -1 where it enters, 0 where it follows it; else NaN. */
function crossing({ b }: PolygonProblem, side: Side): number {
  const signs = Array.from({ length: SAMPLES + 1 }, (_, k) => {
    const velocity = b(...side.at((k * side.length) / SAMPLES));
    const sine = side.outward(velocity) / Math.hypot(...velocity);
    return Math.abs(sine) > SLACK ? Math.sign(sine) : 0;
  });
  return signs.every((sign) => sign === signs[0]) ? signs[0] : NaN;
}

/** The pairs of outflow sides that meet, with the m of their angle π/m. */
function outflowCorners(problem: PolygonProblem): { first: Side; second: Side; m: number }[] {
  return problem.sides.flatMap((second, k, sides) => {
    const first = sides.at(k - 1)!;
    const isOutflow = crossing(problem, first) > 0 && crossing(problem, second) > 0;
    return isOutflow ? [{ first, second, m: Math.PI / first.angleTo(second) }] : [];
  });
}

/** Why a polygon and its flow have no known expansion, if they have none. */
export function polygonObstacle(problem: PolygonProblem): string | undefined {
  for (const side of problem.sides) {
    const sign = crossing(problem, side);
    if (sign !== 0 ? Number.isNaN(sign) : !problem.isUniform)
      return `needs a flow that crosses the side from ${placeOf(side.from)} to ${placeOf(side.to)} in one direction all along; only a constant one may follow a side`;
  }
  if (problem.sides.every((side) => crossing(problem, side) >= 0))
    return 'needs a flow that enters';
  const odd = outflowCorners(problem).find(
    ({ m }) => Math.abs(m - Math.round(m)) > SLACK * m || m < 1.5,
  );
  if (!odd) return undefined;
  return `knows the layer between two outflow sides only for angles of 180°/m, m = 2, 3, …, but the one at ${placeOf(odd.second.from)} is ${+(180 / odd.m).toPrecision(8)}°`;
}

/** u₀: the inflow data, plus the source gathered along the streamline. */
function outerSolution(problem: PolygonProblem): Scalar {
  const { sides, b, f, data } = problem;
  const inflow = sides.filter((side) => crossing(problem, side) < 0);
  const nearest = (gap: (side: Side) => number): Side =>
    inflow.reduce((best, side) => (gap(side) < gap(best) ? side : best));
  if (problem.isUniform) {
    const velocity = b(...sides[0].from);
    return (x, y) => {
      const timeFrom = (side: Side): number => -side.depth(x, y) / side.outward(velocity);
      const side = nearest(timeFrom);
      const time = timeFrom(side);
      const back = (t: number): Point => [x - t * velocity[0], y - t * velocity[1]];
      const gain = problem.isSourceConstant
        ? f(x, y) * time
        : integrate((t) => f(...back(t)), time);
      return data[side.condition](...back(time)) + gain;
    };
  }
  const trace = streamlineTracer(
    sides.map(({ from }) => from),
    b,
  );
  return (x, y) => {
    const line = trace([x, y], -1);
    const entry = line.at(line.length);
    const rate = (point: Point): number => f(...point) / Math.hypot(...b(...point));
    const gain = integrate((s) => rate(line.at(s)), line.length, ALONG_CURVES);
    return data[nearest((side) => side.depth(...entry)).condition](...entry) + gain;
  };
}

const sumOf =
  (terms: readonly Scalar[]): Scalar =>
  (x, y) =>
    terms.reduce((sum, term) => sum + term(x, y), 0);

/** The layer that brings `inner` to the data on a side that the flow follows. */
function alongSide({ b, eps, data }: PolygonProblem, side: Side, inner: Scalar): Scalar {
  const [bx, by] = b(...side.from);
  const isForward = bx * side.tangent[0] + by * side.tangent[1] > 0;
  const downstream = (along: number): number => (isForward ? along : side.length - along);
  const gap = Piecewise.fit([0, side.length], (eta) => {
    const point = side.at(downstream(eta));
    return data[side.condition](...point) - inner(...point);
  });
  const rate = Math.hypot(bx, by) / eps;
  return (x, y) =>
    parabolicLayer((eta) => gap.at(eta), rate, side.depth(x, y), downstream(side.foot(x, y)));
}

/** The layer that brings `inner` to the data on an outflow side. Past its ends, it is that of the end. */
function atOutflow({ b, eps, data }: PolygonProblem, side: Side, inner: Scalar): Scalar {
  return (x, y) => {
    const foot = side.at(side.foot(x, y));
    const widths = (side.outward(b(...foot)) * Math.max(0, side.depth(x, y))) / eps;
    if (widths > LAYER_END) return 0;
    return (data[side.condition](...foot) - inner(...foot)) * Math.exp(-widths);
  };
}

/**
 * The expansion of order 0: the outer solution, a layer on each side, and one in each corner between
 * outflow sides. Its error is O(ε), and O(√ε) with a side along the flow.
 */
export function polygonExpansion(problem: PolygonProblem): Scalar {
  const { sides, b, eps, data } = problem;
  const sidesWith = (sign: number): Side[] =>
    sides.filter((side) => crossing(problem, side) === sign);
  const outer = outerSolution(problem);
  const inner = sumOf([outer, ...sidesWith(0).map((side) => alongSide(problem, side, outer))]);
  const corners = outflowCorners(problem).map(({ first, second, m }): Scalar => {
    const corner = second.from;
    const velocity = b(...corner);
    const layer = cornerLayer(Math.round(m), -first.outward(velocity), -second.outward(velocity));
    const value = (data[first.condition](...corner) + data[second.condition](...corner)) / 2;
    const height = inner(...corner) - value;
    const scaled = (side: Side, x: number, y: number): number =>
      Math.max(0, side.depth(x, y)) / eps;
    return (x, y) => height * layer(scaled(first, x, y), scaled(second, x, y));
  });
  return sumOf([inner, ...sidesWith(1).map((side) => atOutflow(problem, side, inner)), ...corners]);
}
