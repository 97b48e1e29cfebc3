// De Frutos, García-Archilla, John and Novo (2014), "An adaptive SUPG method for evolutionary
// convection–diffusion equations", eqs. (8) and (10)–(12). Unknown constants are 1.

/** What the weights of a cell are made of. Suprema are taken over the corners. */
export interface CellScales {
  diameter: number;
  volume: number;
  eps: number;
  /** The SUPG parameter; 0 where nothing flows. */
  delta: number;
  /** The length along the flow. */
  length: number;
  speed: number;
  reaction: number;
  mu0: number;
}

export interface FacetScales {
  diameter: number;
  measure: number;
  speed: number;
  isInterior: boolean;
}

/** η_K² = cell ‖R_K‖² + Σ_E facet ‖R_E‖² */
export interface Weights {
  cell(cell: CellScales): number;
  facet(cell: CellScales, facet: FacetScales): number;
}

/** The least of three quotients, of which those with a zero denominator are left out. */
function leastOf(a: number, b: number, c: number): number {
  const least = Math.min(a || Infinity, b || Infinity, c || Infinity);
  return least < Infinity ? least : 0;
}

/** σ_K of Hauke, Fuster and Doweidar. */
const timeScale = ({ length, speed, diameter, eps, reaction }: CellScales): number =>
  leastOf(length / (Math.SQRT2 * speed), diameter ** 2 / (3 * Math.sqrt(10) * eps), 1 / reaction);

const share = ({ isInterior }: FacetScales): number => (isInterior ? 0.5 : 1);

export const RESIDUAL_WEIGHTS = {
  'supg-norm': {
    cell: ({ mu0, diameter, eps, delta }) =>
      leastOf(1 / mu0, diameter ** 2 / eps, 24 * delta) + 24 * delta,
    facet: ({ mu0, eps }, { speed, diameter }) =>
      leastOf(24 / speed, diameter / eps, 1 / Math.sqrt(eps * mu0)),
  },
  'residual-h1': {
    cell: ({ diameter }) => diameter ** 2,
    facet: (_, facet) => share(facet) * facet.diameter,
  },
  'residual-l2': {
    cell: ({ diameter }) => diameter ** 4,
    facet: (_, facet) => share(facet) * facet.diameter ** 3,
  },
  'multiscale-l2': {
    cell: (cell) => 2 * timeScale(cell) ** 2,
    facet: (cell, { measure }) => (timeScale(cell) ** 2 * measure) / (2 * cell.volume),
  },
} satisfies Record<string, Weights>;
