import type { Progress } from '@fem/core';
import type { MethodChoice } from '@fem/problem';
import type { Failure, Frame, Outlook, Residual } from '../solver/protocol.js';
import { Store } from './store.js';

export const MODES = ['map', 'surface', 'mesh'] as const;
type Mode = (typeof MODES)[number];
export type Pair = readonly [number, number];
export type Triple = readonly [number, number, number];

/** What the gallery, a link or a file opens. */
export interface Opening {
  readonly name: string;
  readonly text: string;
  /** The method that is shown beside the problem's own. */
  readonly rival?: MethodChoice;
  readonly mode?: Mode;
}

/** One method's solve. */
export interface Solve {
  readonly status: 'running' | 'done' | 'failed' | 'cancelled' | 'oversized';
  readonly progress?: Progress;
  /** Why it failed, or what is too large. */
  readonly failure?: Failure;
  readonly outlook?: Outlook;
  readonly frames: readonly Frame[];
  /** True while the frames are still those of the solve before. */
  readonly isStale: boolean;
  readonly residuals: readonly Residual[];
  readonly threads?: number;
}

export interface Camera {
  /** In radians, for the views that turn. */
  readonly azimuth: number;
  readonly elevation: number;
  readonly zoom: number;
  /** The point in the middle of a flat view, in parts of the domain's sides. */
  readonly centre: Pair;
}

export interface State extends Opening {
  /** Counts the problems that have been opened. */
  readonly openings: number;
  /** The mesh and data files that the user has given. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  readonly isSizeAccepted: boolean;
  /** Counts the requests to solve the same problem again. */
  readonly retries: number;
  /** That of the problem's own method, and that of its rival if there is one. */
  readonly solves: readonly Solve[];

  readonly mode: Mode;
  readonly showsEdges: boolean;
  readonly field?: string;
  readonly camera: Camera;
  /** In 3D: the axis across the flat slice, and the place of a slice on each axis, from 0 to 1. */
  readonly slice?: { readonly axis: number; readonly at: Triple };
  /** The ends of the cut line, in parts of the sides of the domain or of the slice. */
  readonly cut?: readonly [Pair, Pair];
  /** The time or level that is shown. Without it, the latest is. */
  readonly position?: number;
  readonly isPlaying: boolean;
  /** The name of the chart of history that the user has chosen. */
  readonly history?: string;
  /** The point of the domain that is under the pointer. */
  readonly pointer?: readonly number[];
  readonly isDark: boolean;
  readonly notice?: { readonly text: string; readonly isError?: boolean };
}

export type AppStore = Store<State>;

export const HOME_CAMERA: Camera = { azimuth: -0.62, elevation: 0.58, zoom: 1, centre: [0.5, 0.5] };

export function createStore(): AppStore {
  return new Store<State>({
    name: 'problem',
    text: '',
    openings: 0,
    files: new Map(),
    isSizeAccepted: false,
    retries: 0,
    solves: [],
    mode: 'map',
    showsEdges: false,
    camera: HOME_CAMERA,
    isPlaying: false,
    isDark: false,
  });
}

/** Replaces the problem, and forgets all that belonged to the one before. */
export function open(store: AppStore, { name, text, rival, mode = 'map' }: Opening): void {
  store.update({
    name,
    // The editor knows only one kind of line end.
    text: text.replace(/\r\n?/g, '\n'),
    rival,
    mode,
    openings: store.state.openings + 1,
    isSizeAccepted: false,
    solves: [],
    field: undefined,
    camera: HOME_CAMERA,
    slice: undefined,
    cut: undefined,
    position: undefined,
    isPlaying: false,
    pointer: undefined,
    notice: undefined,
  });
}

export function showError(store: AppStore, error: unknown): void {
  const text = error instanceof Error ? error.message : String(error);
  store.update({ notice: { text, isError: true } });
}
