import { forEachCell } from '@fem/assembly';
import type { Result } from '@fem/problem';
import {
  SAMPLING_STEP,
  soldTables,
  unstructuredRows,
} from '@fem/published/john-knobloch-2005-sold';
import { keepsBounds } from '../../claims.js';
import { largest, nodesOf } from '../../measures.js';
import type { Measures, Paper, Row, Run, Table, Tolerance } from '../../paper.js';

const parabolicMeasures = ({ space, u }: Result): Measures => soldTables[2].measures(space, u);

function skewMeasures({ space, u }: Result): Measures {
  const measures = soldTables[4].measures(space, u);
  return { ...measures, smearInt: measures.smearInt - SAMPLING_STEP };
}

function unstructuredMeasures(result: Result): Measures {
  const isAtWall = (x: number, y: number): boolean =>
    x > 0 && x < 0.9 && y > 0 && y < 1 && Math.abs(y - 0.5) >= 0.4;
  const [across, along]: number[][] = [[], []];
  const slope = new Float64Array(3);
  forEachCell(result.system!.model, { degree: () => 1, iterate: result.u }, (cell) => () => {
    cell.mapPoints();
    cell.values.gradientAt(0, cell.u, slope);
    const [x, y] = [cell.points.x[0], cell.points.y[0]];
    if (isAtWall(x, y)) across.push(Math.sign(y - 0.5) * slope[1]);
    if (x >= 0.9 && Math.abs(y - 0.5) < 0.4) along.push(slope[0]);
  });
  const inner = nodesOf(result).filter(({ x, y }) => x > 0 && x < 1 && y > 0 && y < 1);
  return {
    oscPara1: largest(inner.filter(({ x, y }) => isAtWall(x, y)).map(({ x, u }) => u - x)),
    oscPara2: largest(across),
    oscExp: largest(along),
    smear: Math.hypot(...inner.map(({ x, u }) => Math.min(0, u - x))),
  };
}

const methodOf = (name: string): string | object =>
  name === 'supg' || name === 'mizukami-hughes' ? name : { name: 'sold', variant: name };

function costOf(name: string): number {
  if (name === 'supg' || name === 'jsw87') return 0.1;
  if (/^(mizukami|tp86|klr02-[14]|j90)/.test(name)) return 0.5;
  return /^(bh04|be05)/.test(name) ? 10 : 2;
}

const PICTURED = ['supg', 'mizukami-hughes', 'klr02-2'];

function runOf(table: 2 | 4 | 5, name: string): Run {
  return {
    problem: table === 2 ? 'parabolic-layers.yaml' : 'interior-layer.yaml',
    set: {
      'mesh.rectangle': soldTables[table].mesh,
      method: methodOf(name),
      // Its rows have zeros, which the iteration error must not hide.
      'nonlinear.tolerance': name === 'mizukami-hughes' ? 1e-12 : undefined,
    },
    measure: table === 2 ? parabolicMeasures : skewMeasures,
    cost: costOf(name),
    picture: table === 5 && PICTURED.includes(name) ? `Example 2 on Grid 2, ${name}` : undefined,
  };
}

/** Figures below 1e-9 are what the paper's iteration left. */
const tolerance: Tolerance = { digits: 1, absolute: 3e-9 };

const rowsOf = (table: 2 | 4 | 5): Row[] =>
  Object.entries(soldTables[table].rows).map(([label, published]) => ({
    label,
    published,
    run: runOf(table, label),
  }));

const skewTable = (table: 4 | 5): Table => ({
  title: `Table ${table}: Example 2 on Grid ${table - 3}`,
  rowHeading: 'method',
  columns: { oscInt: 'osc_int', oscExp: 'osc_exp', smearInt: 'smear_int', smearExp: 'smear_exp' },
  tolerance,
  rows: rowsOf(table),
});

export default {
  authors: 'John and Knobloch (2005)',
  title:
    'A comparison of spurious oscillations at layers diminishing (SOLD) methods for convection–diffusion equations: Part I',
  tables: [
    {
      title: 'Table 2: Example 1 on Grid 1',
      rowHeading: 'method',
      columns: { osc: 'osc', smear: 'smear' },
      tolerance,
      rows: rowsOf(2),
    },
    {
      title: 'Table 3: Example 1 on Grid 3',
      rowHeading: 'method',
      columns: {
        oscPara1: 'osc_para(1)',
        oscPara2: 'osc_para(2)',
        oscExp: 'osc_exp',
        smear: 'smear',
      },
      known: 'Grid 3 exists only as a picture. This is another unstructured mesh of the same size.',
      rows: Object.entries(unstructuredRows).map(([label, published]) => ({
        label,
        published,
        run: {
          problem: 'unstructured.yaml',
          set: { method: methodOf(label) },
          measure: unstructuredMeasures,
          cost: costOf(label),
          quick: label === 'supg',
        },
      })),
    },
    skewTable(4),
    skewTable(5),
  ],
  claims: [
    {
      claim: 'Example 2: the Mizukami–Hughes method keeps the bounds on both grids',
      ...keepsBounds([runOf(4, 'mizukami-hughes'), runOf(5, 'mizukami-hughes')], [0, 1]),
    },
  ],
  errata: [
    'The row MH85 is the improved Mizukami–Hughes method, not that of 1985.',
    'The printed smear_int is one sampling step, 1e-5, less than its definition gives. That step is taken off here.',
    'The sums of Example 2 run over the inner nodes only, and its Péclet number is not that of Example 1.',
    'The tanh that smooths the sign is mentioned for BH04 only, but the rows BE05 have it too.',
  ],
} satisfies Paper;
