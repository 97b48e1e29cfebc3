import { boxMesh, intervalMesh, rectangleMesh } from '@fem/mesh';
import { lagrangeSpace } from '@fem/spaces';

export const line = (options, periodic) => lagrangeSpace(intervalMesh(options), { periodic });
export const square = (options, periodic) =>
  lagrangeSpace(rectangleMesh({ ...options, shape: 'quad' }), { periodic });
export const cube = (options, periodic) =>
  lagrangeSpace(boxMesh({ ...options, shape: 'hexahedron' }), { periodic });

/** Drives a stepper to `end`, calling `visit(time, stepper)` after each step. */
export function march(stepper, { from = 0, end, step }, visit) {
  const warnings = [];
  let steps = 0;
  for (let time = from; time < end; steps++) {
    const wanted = stepper.nextStep(time) ?? step;
    const isLast = end - time < wanted * (1 + 1e-7);
    const length = isLast ? end - time : wanted;
    const to = isLast ? end : time + length;
    const report = stepper.advance({ from: time, to, length });
    time = report.length === undefined ? to : time + report.length;
    warnings.push(...report.warnings);
    visit?.(time, stepper);
  }
  return { ...stepper.solution(), warnings, steps };
}

export const run = (method, options, visit) => march(method.stepper(options), options, visit);

function bodies(x, y) {
  const [slotted, cone, hump] = [
    Math.hypot(x - 0.5, y - 0.75) / 0.15,
    Math.hypot(x - 0.5, y - 0.25) / 0.15,
    Math.hypot(x - 0.25, y - 0.5) / 0.15,
  ];
  if (slotted <= 1) return Number(Math.abs(x - 0.5) >= 0.0225 || y >= 0.85);
  return cone <= 1 ? 1 - cone : hump <= 1 ? (1 + Math.cos(Math.PI * hump)) / 4 : 0;
}

export const rotatingBodies = {
  equation: {
    diffusion: 1e-20,
    velocity: [(x, y) => 0.5 - y, (x) => x - 0.5],
    boundary: [{ on: 'all', dirichlet: 0 }],
  },
  initial: bodies,
  exactAt(t) {
    const [cos, sin] = [Math.cos(t), Math.sin(t)];
    return (x, y) =>
      bodies(0.5 + cos * (x - 0.5) + sin * (y - 0.5), 0.5 - sin * (x - 0.5) + cos * (y - 0.5));
  },
};

export const impulse = {
  diffusion: 1e-8,
  velocity: [1, 0],
  boundary: [
    { on: ['bottom', 'top'], dirichlet: 0 },
    { on: 'left', dirichlet: (x, y) => Number(Math.abs(y - 0.5) <= 1e-8) },
  ],
};
