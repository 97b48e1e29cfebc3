import * as afc from '@fem/afc';
import * as assembly from '@fem/assembly';
import * as bounds from '@fem/bounds';
import * as core from '@fem/core';
import * as dg from '@fem/dg';
import * as fd from '@fem/fd';
import { readFileBytes } from '@fem/io/node';
import * as mesh from '@fem/mesh';
import { addMethod } from '@fem/problem';
import * as solvers from '@fem/solvers';
import * as spaces from '@fem/spaces';
import * as stabilize from '@fem/stabilize';
import * as time from '@fem/time';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

/** A plugin is handed the packages, so that it needs none installed beside it. */
const PACKAGES = { afc, assembly, bounds, core, dg, fd, mesh, solvers, spaces, stabilize, time };

/** Runs a user's module, whose default export is a method, a list of them, or a function that returns either. */
export async function loadPlugin(path: string): Promise<void> {
  // Reading it first gives the usual message for a file that is missing.
  readFileBytes(path);
  try {
    const { default: given } = await import(pathToFileURL(resolve(path)).href);
    if (given === undefined) throw new Error('It has no default export.');
    const rows = typeof given === 'function' ? await given(PACKAGES) : given;
    for (const row of [rows].flat()) addMethod(row);
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new core.FemError('invalid-input', `Cannot use the plugin ${path}: ${reason}`, { cause });
  }
}
