import type { Discretization, Equation, Model } from '@fem/assembly';
import type { ShapeName } from '@fem/mesh';
import type { Space } from '@fem/spaces';
import type { TransientMethod } from '@fem/time';
import type * as z from 'zod';
import type { Values } from '../schema/values.js';

/** What a method can be used on. A list that is left out means no restriction. */
export interface Support {
  readonly degrees?: readonly number[];
  readonly shapes?: readonly ShapeName[];
}

/** What there is to say about a method, or about one variant of it. */
export interface Entry {
  readonly summary: string;
  readonly guarantee?: string;
  readonly citation?: string;
  readonly supports?: Support;
  /**
   * What else keeps it from solving a problem with these options, as the end of a sentence that
   * starts with its name: "needs a scalar diffusion".
   */
  readonly obstacle?: (
    model: Model,
    options: Readonly<Record<string, unknown>>,
  ) => string | undefined;
  /** The schema of each option, with its default and its description. */
  readonly options?: (is: Values) => Record<string, z.ZodType>;
  /** The steady method. It gets the validated options, the variant's among them. A variant's own wins. */
  build?(space: Space, equation: Equation, options: object): Discretization;
  /** True for a variant from `addMethod`. */
  readonly isAdded?: boolean;
}

/** A row of the method table. */
export interface Method extends Entry {
  readonly name: string;
  /** An option, such as `limiter`, whose value brings further options and guarantees. */
  readonly variants?: {
    readonly key: string;
    readonly default: string;
    readonly entries: Readonly<Record<string, Entry>>;
  };
  /** The coupled systems that it solves: `fields` on a mesh, as well as one field; or `ode`, and only those. */
  readonly systems?: 'fields' | 'ode';
  /** True if it solves no systems, and so has no use for threads. */
  readonly isExplicit?: boolean;
  /** True if `build` cannot take a time step. */
  readonly isSteadyOnly?: boolean;
  /** True if its system is no discretisation of the equation, so that its residual gives no fluxes. */
  readonly hasNoFluxes?: boolean;
  /** Fills in the defaults that depend on other options. */
  complete?(options: MethodChoice): MethodChoice;
  /** The defaults that depend on the mesh. */
  defaultsOn?(model: Model): object;
  /** Above 4 if it has a basis of its own. Its option `degree` then also takes a formula. */
  readonly maxDegree?: number;
  /** The method in time. Without it, each step is a steady problem for `build`. */
  evolve?(space: Space, equation: Equation, options: object): TransientMethod;
}

/** A method's name with all its options. */
export interface MethodChoice {
  readonly name: string;
  readonly [option: string]: unknown;
}

/** The row itself, and the entry of the chosen variant if it has variants. */
export function entriesOf(method: Method, options: Readonly<Record<string, unknown>>): Entry[] {
  const { variants } = method;
  return variants
    ? [method, variants.entries[String(options[variants.key] ?? variants.default)]]
    : [method];
}

/** A choice's options alone, as the library takes them. */
export function withoutName(choice: Readonly<Record<string, unknown>>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(choice).filter(([key]) => key !== 'name'));
}

/** Options as plain data, for a report: each compiled formula gives way to its text. */
export function asWritten<Options>(options: Options): Options {
  return options === undefined ? options : JSON.parse(JSON.stringify(options));
}
