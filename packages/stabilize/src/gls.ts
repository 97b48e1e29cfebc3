import type { Term } from '@fem/assembly';
import { residualTerm, type TauRule } from './residual-term.js';

/** The term τ (Lu − f, Lv) of Galerkin least squares, for any τ. */
export function glsTerm(tau: TauRule): Term {
  return residualTerm('total', tau);
}
