import {
  bindEquation,
  measureDivergence,
  type Discretization,
  type Equation,
  type Model,
} from '@fem/assembly';
import { reportProgress, type Monitor } from '@fem/core';
import type { Space } from '@fem/spaces';
import { automaticChoice, supportedMethod, type AutomaticChoice } from '../methods/choose.js';
import type { MethodChoice } from '../methods/method.js';
import type { Problem } from '../problem.js';
import { problemEquation, problemSpace } from './equation.js';
import { meshFileReader } from './files.js';
import { problemMesh } from './mesh.js';
import { slitWarnings } from './mesh-warnings.js';
import { locateSamplers, type Samplers } from './samplers.js';

/** Times the phases of a run, and announces each to the monitor. */
export class Phases {
  private readonly start = performance.now();
  private readonly spent: Record<string, number> = {};

  constructor(private readonly monitor: Monitor) {}

  run<T>(name: string, announcement: string, work: () => T): T {
    reportProgress(this.monitor, { phase: announcement });
    const start = performance.now();
    const result = work();
    this.spent[name] = (performance.now() - start) / 1000;
    return result;
  }

  seconds(): Record<string, number> {
    return { total: (performance.now() - this.start) / 1000, ...this.spent };
  }
}

/** A problem with all its input checked, ready to solve. */
export interface SetUp {
  readonly space: Space;
  readonly equation: Equation;
  readonly method: MethodChoice;
  /** Present if `auto` made the choice. */
  readonly automatic?: AutomaticChoice;
  readonly system: Discretization;
  readonly samplers: Samplers;
  readonly warnings: readonly string[];
}

/** Below this part, a divergence is within what interpolating a solenoidal field on a coarse mesh gives. */
const FAR_FROM_SOLENOIDAL = 0.1;
const FORM_MATTERS = 0.01;

function divergenceWarnings(model: Model): string[] {
  if (model.isConservative) return [];
  const { ofFlow, ofAllRates } = measureDivergence(model);
  if (ofFlow < FAR_FROM_SOLENOIDAL || ofAllRates < FORM_MATTERS) return [];
  return [
    `The velocity is far from divergence-free: across the domain it gains or loses about ${Math.round(100 * ofFlow)}% of its flow. ` +
      'The convective form, velocity·∇u, then does not conserve u. If u is an amount per volume, set equation.form to conservative.',
  ];
}

export function setUp(problem: Problem, phases: Phases): SetUp {
  const { spec, source } = problem;
  const read = meshFileReader(problem);
  const mesh = phases.run('mesh', 'meshing', () => problemMesh(problem, read));
  const prepared = phases.run('setup', 'setting up', () => {
    if (spec.plot.slice && mesh.dimension < 3)
      throw source.error(['plot', 'slice'], 'Only a 3D mesh can be sliced.');
    const space = problemSpace(problem, mesh);
    const { equation, warnings } = problemEquation(problem, mesh, read);
    const samplers = locateSamplers(problem, space);
    const automatic = problem.method.name === 'auto' ? automaticChoice(space, equation) : undefined;
    return {
      space,
      equation,
      warnings,
      samplers,
      automatic,
      method: automatic?.method ?? problem.method,
    };
  });
  return phases.run('assembly', 'assembling', () => {
    const { space, equation, method, samplers, warnings } = prepared;
    const options = Object.fromEntries(Object.entries(method).filter(([key]) => key !== 'name'));
    const model = bindEquation(space, equation);
    const system = source
      .at(['method'], () => supportedMethod(method, model))
      .build(space, equation, options);
    return {
      ...prepared,
      system,
      warnings: [
        ...(spec.mesh.file ? slitWarnings(mesh) : []),
        ...warnings,
        ...samplers.warnings,
        ...divergenceWarnings(system.model),
      ],
    };
  });
}
