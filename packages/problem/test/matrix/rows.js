// The methods of the matrix: every row and variant of the table, and the options that change a method's structure.
import { describeMethods } from '../../src/index.js';

const bounds = [0, 100];
/** Options without which a method cannot start. The bounds never act: each solution lies within. */
const REQUIRED = { 'bound-preserving': { bounds }, 'composite-dg': { bounds } };
/** With its own c1 and this much diffusion, bh04 comes close only on meshes that take minutes. */
const EASED = { bh04: { c1: 0.02 } };

const OPTIONS = {
  galerkin: [{ group: true }],
  supg: [{ tau: 'outflow' }, { tau: 'franca' }, { tau: 'franca-valentin' }, { scaleByStep: true }],
  sold: [
    { tau: 'standard', residual: 'new-level' },
    { variant: 'yzbeta', direction: 'isotropic', beta: 2, reference: 3 },
  ],
  gls: [{ gradient: true }],
  usfem: [{ tau: 'franca' }],
  lps: [
    { patches: 'two-level' },
    { patches: 'two-level', projection: 'mapped-q' },
    { patches: 'one-level', fluctuation: 'gradient' },
    { crosswind: 'local', semiImplicit: true },
  ],
  cip: [{ jump: 'gradient' }],
  afc: [{ lumpReaction: true }, { limiter: 'mc', lumpReaction: false }],
  'bound-preserving': [{ stabilization: 'none' }],
  'raviart-thomas': [{ flux: 'diffusive' }, { upwind: true }, { degree: 0 }],
  dg: [...optionValues('dg', 'penalty'), { space: 'total', symmetry: -1 }, { projectedFlux: true }],
  recovered: [
    { output: 'broken', submesh: 'centroid-fan' },
    { variant: 'wrapped', base: 'supg' },
  ],
  'exponential-fitting': [{ points: 5 }],
  'oriented-supg': [{ layerCorrection: 'general' }],
  'low-order': [{ group: true }],
  fct: [
    { limiter: 'mc' },
    { variant: 'linear', limiter: 'mc' },
    { predictor: 'half-step' },
    { group: true },
    { explicitReaction: true },
  ],
};

/** Each value of an option but its default. */
function optionValues(method, option) {
  const { options } = describeMethods().find(({ name }) => name === method);
  const { values, default: standard } = options.find(({ name }) => name === option);
  return values.filter((value) => value !== standard).map((value) => ({ [option]: value }));
}

/** These return polynomial solutions exactly, though their guarantees do not say so. */
const ALSO_EXACT = ['galerkin', 'lps', 'bound-preserving', 'consistent-penalty', 'composite-dg'];

function rowOf(description, options, isOption) {
  const { name, variantKey, variants } = description;
  const standard = description.options.find((option) => option.name === variantKey)?.default;
  const entry = variants.find((variant) => variant.name === (options[variantKey] ?? standard));
  const { guarantee, degrees, cells } = entry ?? description;
  const promisesExactness =
    ALSO_EXACT.includes(name) ||
    (/\bconsistent\b/i.test(guarantee) && !/not consistent/i.test(guarantee));
  return {
    label: [name, ...Object.entries(options).map((pair) => pair.join('='))].join(' '),
    method: { name, ...REQUIRED[name], ...EASED[entry?.name], ...options },
    degrees,
    cells,
    /** An option may narrow what the table says that the method supports. */
    isOption,
    isDefault: !isOption && (!variantKey || options[variantKey] === standard),
    isExplicit: name === 'finite-difference',
    isAsymptotic: name === 'matched-expansion',
    isAlgebraic: ['afc', 'fct', 'low-order'].includes(name),
    hasSteps: options.degree === 0 || /^const-/.test(options.limiter),
    isUnique: !/not known to be unique/.test(guarantee),
    mayStall: /iteration may (fail|never)/.test(`${entry?.summary} ${guarantee}`),
    // These approximate a flux, whose degree is above the solution's.
    isExact: promisesExactness && !options.group && !options.projectedFlux && name !== 'mixed',
  };
}

/** The rows of one method of `describeMethods()`. */
export function rowsOf(description) {
  const { name, variantKey, variants } = description;
  const plain = variantKey ? variants.map((variant) => ({ [variantKey]: variant.name })) : [{}];
  return [
    ...plain.map((options) => rowOf(description, options, false)),
    ...(OPTIONS[name] ?? []).map((options) => rowOf(description, options, true)),
  ];
}
