import type { Figure } from '@fem/plot';
import type { Problem, Result } from '@fem/problem';

/** Numbers by name. */
export type Measures = Readonly<Record<string, number>>;

/** What a run leaves. With a `result`, the numbers of its report are among the measures. */
export interface Computed {
  readonly result?: Result;
  readonly measures?: Measures;
  /** Shown in place of the result's own picture. */
  readonly figure?: Figure;
}

/** One solve. Entries that name the same problem, settings and functions share it. */
export interface Run {
  /** A problem file in the paper's folder. */
  readonly problem: string;
  /** Changes to it, by the paths that `--set` takes. */
  readonly set?: Readonly<Record<string, unknown>>;
  /** Roughly the seconds that it takes on one core. Cheap runs go first. */
  readonly cost: number;
  /** Whether `--quick` takes it. Default: if it costs at most 1. */
  readonly quick?: boolean;
  /** The paper's own measures, beside those of the report. */
  readonly measure?: (result: Result) => Measures;
  /** Replaces `solve(problem, { threads: 1 })`, to look at every step of a run for instance. */
  readonly compute?: (problem: Problem) => Computed;
  /** A caption, if the report is to show the solution. */
  readonly picture?: string;
  /** Without this, nothing is reproduced by an iteration that did not converge. */
  readonly mayNotConverge?: boolean;
}

/** A figure is reproduced if it meets any one of these. */
export interface Tolerance {
  /** Units of the last printed digit. */
  readonly digits?: number;
  readonly relative?: number;
  readonly absolute?: number;
}

/** One value for all the columns of a row, or one for each of some columns. */
export type ByColumn<T> = T | Readonly<Record<string, T | undefined>>;

export interface Row {
  readonly label: string | number;
  readonly run: ByColumn<Run>;
  /**
   * By column, or in the order of the columns, as a list or with spaces between. Text keeps the
   * trailing zeros that `digits` counts. '-' is a figure that was not printed.
   */
  readonly published:
    | string
    | readonly (string | number | undefined)[]
    | Readonly<Record<string, string | number | undefined>>;
  readonly tolerance?: ByColumn<Tolerance>;
  /** Why it differs, if it does. Give only a cause that has been shown. */
  readonly known?: ByColumn<string>;
  /** What has been ruled out, if it differs and the cause is not known. */
  readonly tried?: string;
}

export interface Table {
  readonly title: string;
  /** What the rows' labels are. */
  readonly rowHeading: string;
  /** The heading of each column, by the name of its measure. */
  readonly columns: Readonly<Record<string, string>>;
  readonly rows: readonly Row[];
  /** Default: one unit of the last printed digit. */
  readonly tolerance?: ByColumn<Tolerance>;
  readonly known?: ByColumn<string>;
  readonly tried?: string;
  /** Draws the columns against the rows' labels, which must be numbers, on logarithmic axes. */
  readonly convergence?: boolean;
  /** True if the figures are not the paper's, but from an independent computation of its example. */
  readonly independent?: boolean;
}

/** Something that a paper states in words, as a number that must lie in an interval. */
export interface Claim {
  readonly claim: string;
  /** What the number is. */
  readonly quantity: string;
  readonly runs: readonly Run[];
  /** From the measures of the runs, in their order. */
  readonly value: (measures: readonly Measures[]) => number;
  readonly atLeast?: number;
  readonly atMost?: number;
  readonly known?: string;
  readonly tried?: string;
}

/** The default export of papers/NAME/paper.ts. */
export interface Paper {
  /** Authors and year. */
  readonly authors: string;
  readonly title: string;
  readonly tables?: readonly Table[];
  readonly claims?: readonly Claim[];
  /** Misprints and gaps that one must know of to get the paper's figures. */
  readonly errata?: readonly string[];
}
