import { ALONE, findEntry, sumEach, type Sharing, type SparseMatrix } from '@fem/core';
import { parseOptions, type OptionList } from './options.js';

/** The options of `Petsc.solver`. */
export interface PetscSolverOptions {
  /** PETSc's own options, as on its command line. Any that shapes the solver turns the fallbacks off. */
  readonly options?: string;
  /** Default `auto`: iterations, and a factorisation if they fail. */
  readonly solver?: 'auto' | 'direct' | 'iterative';
}

/** What the choice of a solver depends on. */
export interface Situation {
  readonly isDiffusive: boolean;
  readonly unknowns: number;
  hasPackage(name: string): boolean;
}

/** Beyond this many unknowns a factorisation is no fallback: it would only run out of memory. */
const MOST_TO_FACTORISE = 3e6;
/** Multigrid pays if the skew part and the row sums are at most these parts of the diagonal. */
const DIFFUSIVE = { skew: 0.2, rowSums: 0.05 };

const SAMPLED_ROWS = 2000;

const GMRES = '-ksp_type gmres -ksp_pc_side right -ksp_gmres_restart 100';
const BICGSTAB = '-ksp_type bcgs -ksp_pc_side right';
const ILU = '-sub_pc_type ilu -sub_pc_factor_shift_type nonzero';
const BLOCKS = `${BICGSTAB} -ksp_max_it 1000 -pc_type bjacobi ${ILU}`;
const SCHWARZ = `${GMRES} -ksp_max_it 1000 -pc_type asm ${ILU} -sub_pc_factor_levels 2`;
const BOOMER = ['coarsen_type HMIS', 'interp_type ext+i', 'P_max 4', 'agg_nl 1']
  .map((option) => `-pc_hypre_boomeramg_${option}`)
  .join(' ');

/** Whether a matrix is mostly diffusion, with little flow, reaction or mass. */
export function isDiffusive(matrix: SparseMatrix, sharing?: Sharing): boolean {
  const { rowCount, rowStart, columns, values } = matrix;
  const totals = new Float64Array(2);
  for (let sample = 0; sample < Math.min(rowCount, SAMPLED_ROWS); sample++) {
    // Steps of the golden ratio do not fall in with the rows of a grid.
    const i = Math.floor(((sample * 0.618034) % 1) * rowCount);
    if (sharing?.isOwned[i] === 0) continue;
    let [diagonal, others, skew] = [0, 0, 0];
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (columns[k] === i) diagonal = values[k];
      else others += values[k];
      skew += Math.abs(values[k] - (values[findEntry(matrix, columns[k], i)] ?? 0)) / 2;
    }
    // A row with nothing but its diagonal is that of a given value.
    if (others === 0 && skew === 0) continue;
    totals[0]++;
    totals[1] += +(
      skew <= DIFFUSIVE.skew * diagonal && diagonal + others <= DIFFUSIVE.rowSums * diagonal
    );
  }
  sumEach(totals, sharing ?? ALONE);
  return totals[1] > totals[0] / 2;
}

function ownRecipes(solver: PetscSolverOptions['solver'], situation: Situation): string[] {
  const { isDiffusive, unknowns, hasPackage } = situation;
  const factoriser = ['mumps', 'superlu_dist'].find(hasPackage) ?? 'petsc';
  const direct = `-ksp_type preonly -pc_type lu -pc_factor_mat_solver_type ${factoriser} -mat_mumps_icntl_14 100`;
  if (solver === 'direct') return [direct];
  const multigrid = hasPackage('hypre') ? `hypre ${BOOMER}` : 'gamg';
  return [
    ...(isDiffusive ? [`${BICGSTAB} -ksp_max_it 100 -pc_type ${multigrid}`] : []),
    BLOCKS,
    SCHWARZ,
    ...(solver !== 'iterative' && unknowns <= MOST_TO_FACTORISE ? [direct] : []),
  ];
}

/** Options that only watch a solver. */
const isOnlooker = (name: string): boolean => /_(monitor|view|converged_reason)/.test(name);

/** The defaults of each solver to try, in turn. The user's options go on top of them. */
export function recipesFor(
  given: OptionList,
  solver: PetscSolverOptions['solver'],
  situation: Situation,
): OptionList[] {
  const names = [...given.keys()];
  if (names.every(isOnlooker)) return ownRecipes(solver, situation).map(parseOptions);
  const isForBlocks = names.some((name) => name.startsWith('-sub_'));
  const [first] = ownRecipes(solver, {
    ...situation,
    isDiffusive: situation.isDiffusive && !isForBlocks,
  });
  const defaults = [...parseOptions(given.has('-pc_type') ? GMRES : first)];
  // A Krylov method of the user's choice may allow neither that side nor so few steps.
  return [
    new Map(defaults.filter(([name]) => !(given.has('-ksp_type') && name.startsWith('-ksp_')))),
  ];
}

/** Whether these options mean an ILU without fill, which is then made from a `steadied` matrix. */
export function wantsSteadying(options: OptionList): boolean {
  const type = options.get('-pc_type');
  const prefix = type === 'bjacobi' || type === 'asm' ? '-sub_pc' : '-pc';
  const isIlu = (options.get(`${prefix}_type`) ?? 'ilu') === 'ilu';
  return isIlu && !Number(options.get(`${prefix}_factor_levels`));
}
