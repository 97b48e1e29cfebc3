// The messages between the page and the worker that solves.
import type { Progress } from '@fem/core';
import type { Mesh, MeshData } from '@fem/mesh';
import type { Interval, Slice } from '@fem/plot';
import type { MethodChoice, Report } from '@fem/problem';

export interface Job {
  readonly text: string;
  /** Takes the place of the problem's own method. */
  readonly method?: MethodChoice;
  readonly files: ReadonlyMap<string, Uint8Array>;
  readonly isSizeAccepted: boolean;
}

/** `stop` asks a run in time to end after its step. A steady solve cannot hear it. */
export type Request = { readonly kind: 'solve'; readonly job: Job } | { readonly kind: 'stop' };

/** What the problem says about how to show it. */
export interface Outlook {
  /** What leads from one frame to the next, if there are several. */
  readonly course?: 'time' | 'levels';
  readonly range?: Interval;
  readonly slice?: Slice;
  /** The ends of the problem's first line. */
  readonly line?: readonly (readonly number[])[];
}

export interface Geometry {
  /** Its vertices are the nodes of the solution. */
  readonly mesh: Mesh;
  /** In 2D: pairs of vertices along the sides of the problem's own cells. */
  readonly edges?: Uint32Array;
}

export interface Field {
  readonly name: string;
  /** One for each vertex. */
  readonly values: Float64Array;
  readonly extent: Interval;
  /** What the data imply. Either end may be infinite. */
  readonly bounds?: Interval;
}

/** The solution at one time, or on one mesh of an adaptive run. */
export interface Frame {
  readonly position: number;
  /** A system of ordinary differential equations has none. */
  readonly geometry?: Geometry;
  readonly fields: readonly Field[];
  /** What else the method computes, such as a flux. */
  readonly data: readonly MeshData[];
  /** For instance "afc (limiter: muas)". */
  readonly title: string;
  readonly report: Report;
}

/** An iteration, or in time a time, and the residual there. */
export type Residual = readonly [number, number];

export interface Failure {
  readonly message: string;
  /** The line of the problem file, from 1. */
  readonly line?: number;
}

export type Ending =
  | { readonly kind: 'done' | 'cancelled' }
  | { readonly kind: 'failed' | 'oversized'; readonly failure: Failure };

export type Reply =
  | { readonly kind: 'started'; readonly threads: number }
  /** The residuals are those since the last such message. */
  | { readonly kind: 'progress'; readonly progress?: Progress; readonly residuals: Residual[] }
  /** A frame comes without its geometry if that is the last one's, and replaces one at its position. */
  | { readonly kind: 'frame'; readonly frame: Frame; readonly outlook: Outlook }
  | Ending;

export const isEnding = (reply: Reply): reply is Ending =>
  reply.kind !== 'started' && reply.kind !== 'progress' && reply.kind !== 'frame';
