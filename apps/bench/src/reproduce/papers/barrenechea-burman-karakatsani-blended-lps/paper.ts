import type { Result } from '@fem/problem';
import {
  recomputedRanges,
  twoLayersTable,
} from '@fem/published/barrenechea-burman-karakatsani-blended-lps';
import { layerWidth } from '@fem/published/barrenechea-poza-yorston-2018-mixed';
import { breaksBounds, keepsBounds, liesIn, ranks } from '../../claims.js';
import { least, nodesOf, spread } from '../../measures.js';
import type { Measures, Paper, Run } from '../../paper.js';

function oscillations(result: Result): Measures {
  const between = (from: number, to: number): number[] =>
    nodesOf(result)
      .filter(({ x }) => x >= from && x <= to)
      .map(({ u }) => u);
  return { undershoot: -least(between(0.4, 0.6)), range: spread(between(0.8, 1)) };
}

const twoLayers = (method: object | undefined, cost: number, picture?: string): Run => ({
  problem: 'two-inner-layers.yaml',
  set: { method },
  measure: oscillations,
  cost,
  picture,
});

const tableRuns: Record<string, Run> = {
  afc: twoLayers({ name: 'afc', limiter: 'kuzmin' }, 0.5, 'Example 3, afc'),
  'edge-diffusion': twoLayers({ name: 'edge-diffusion', gamma0: 0.4, p: 8 }, 8),
  'blended-lps': twoLayers(undefined, 8, 'Example 3, blended'),
  supg: twoLayers({ name: 'supg' }, 0.1, 'Example 3, supg'),
};

const width = ({ report }: Result): Measures => ({ width: layerWidth(report.lines.across) });

const skew = (method: object | undefined, cost: number, picture?: string): Run => ({
  problem: 'skew-convection.yaml',
  set: { method },
  measure: width,
  cost,
  quick: true,
  picture,
});
const blended = skew(undefined, 2, 'Example 1, blended');
const stricter = [{ 'mesh.rectangle.diagonal': 'left' }, { 'method.c0': 0.5 }].map((set): Run => ({
  problem: 'skew-convection.yaml',
  set,
  cost: 3,
}));
const diffusion = skew({ name: 'blended-lps', switch: 'diffusion', c0: 0.25 }, 0.1);
const projection = skew({ name: 'blended-lps', switch: 'projection' }, 0.1);
const rotating: Run = {
  problem: 'rotating-profiles.yaml',
  cost: 10,
  picture: 'Example 2, blended',
};

/** The paper stops at a relative residual of 1e-6, so it could not see less. */
const SLACK = 1e-6;

export default {
  authors: 'Barrenechea, Burman and Karakatsani (2017b)',
  title:
    'Blending low-order stabilised finite element methods: a positivity-preserving local projection method for the convection-diffusion equation',
  tables: [
    {
      title: 'Table 1: two inner layers',
      rowHeading: 'method',
      columns: { undershoot: 'undershoot', range: 'range for x ≥ 0.8' },
      tolerance: { undershoot: { absolute: SLACK } },
      known:
        'The paper does not state its diagonals, the constants of the other methods, or how it integrates the discontinuous source. Its plateau of 1.06, for an exact 1, shows that it does not integrate it exactly.',
      // The paper does not define its fifth method, by Burman and Ern.
      rows: Object.entries(twoLayersTable)
        .filter(([label]) => label in tableRuns)
        .map(([label, published]) => ({ label, published, run: tableRuns[label] })),
    },
    {
      title: 'Table 1, with the source integrated exactly',
      independent: true,
      rowHeading: 'method',
      columns: { range: 'range for x ≥ 0.8' },
      rows: Object.entries(recomputedRanges).map(([label, published]) => ({
        label,
        published,
        run: tableRuns[label],
      })),
    },
  ],
  claims: [
    {
      claim: 'Example 1: the blend keeps the bounds',
      ...keepsBounds([blended], [0, 1], SLACK),
      known:
        'The paper does not state its diagonals. On these, its c0 is too small to keep the bounds exactly, but the overshoot is far below what its plots could show.',
    },
    {
      claim: 'Example 1: it keeps them with the other diagonals, or twice the c0',
      ...keepsBounds(stricter, [0, 1], SLACK),
    },
    {
      claim: 'Example 1: artificial diffusion alone keeps them',
      ...keepsBounds([diffusion], [0, 1]),
    },
    { claim: 'Example 1: local projection alone does not', ...breaksBounds(projection, [0, 1]) },
    {
      claim: 'Example 1: artificial diffusion alone has a far wider layer',
      ...ranks('width', [blended, diffusion], 2),
    },
    {
      claim: 'Example 2: the blend keeps the bounds',
      known: 'Here too its c0 is too small to keep the bounds exactly. With 0.5 they hold.',
      ...keepsBounds([rotating], [0, 1], SLACK),
    },
    {
      claim: 'Example 3: SUPG undershoots',
      ...liesIn('undershoot', 'undershoot', [tableRuns.supg], [1e-3]),
    },
    {
      claim: 'Example 3: downstream SUPG oscillates least, then the blend, then AFC',
      ...ranks('range', [tableRuns.supg, tableRuns['blended-lps'], tableRuns.afc]),
    },
  ],
  errata: [
    'R⁻ of the second switch is printed with P⁻ + δ, although P⁻ ≤ 0. Magnitudes avoid the pole.',
  ],
} satisfies Paper;
