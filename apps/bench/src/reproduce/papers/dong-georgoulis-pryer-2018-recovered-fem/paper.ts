import { errorRows, layerRanges } from '@fem/published/dong-georgoulis-pryer-2018-recovered-fem';
import { hasOrder } from '../../claims.js';
import type { Claim, Paper, Run, Table } from '../../paper.js';

const DEGREES = [1, 2, 3, 4];

const onPolygons = (problem: string, degree: number, cells: number): Run => ({
  problem: `${problem}.yaml`,
  set: { 'element.degree': degree, 'mesh.voronoi.cells': cells },
  cost: (cells * degree ** 2) / 2500,
});

const mixedType = (degree: number, cells: number): Run => ({
  problem: 'mixed-type.yaml',
  set: { 'element.degree': degree, 'mesh.rectangle.cells': cells },
  cost: (cells * degree) ** 2 / 2500,
  picture: degree === 2 && cells === 32 ? 'Example 4' : undefined,
});

/** Nothing crosses y = 0, so each half is a problem of its own. */
const parabolicHalf = (cells: number): Run => ({
  problem: 'mixed-type.yaml',
  set: {
    'element.degree': 3,
    mesh: { voronoi: { cells, x: [-1, 1], y: [0, 1] } },
    method: 'recovered',
  },
  cost: cells / 250,
});

const errors: Table = {
  title: 'Example 2, on other Voronoi meshes',
  independent: true,
  rowHeading: 'degree, cells',
  columns: {
    'errors.l2': 'L² of Eu',
    'errors.h1Semi': 'H¹ of Eu',
  },
  tolerance: { relative: 0.35 },
  rows: errorRows.map(([degree, cells, , ...published]) => ({
    label: `${degree}, ${cells}`,
    published,
    run: onPolygons('elliptic', Number(degree), Number(cells)),
  })),
};

const transportErrors: Table = {
  ...errors,
  title: 'Example 1, on other Voronoi meshes',
  columns: { 'errors.l2': 'L² of u' },
  rows: errorRows.map(([degree, cells, l2]) => ({
    label: `${degree}, ${cells}`,
    published: [l2],
    run: onPolygons('hyperbolic', Number(degree), Number(cells)),
  })),
};

const layers: Table = {
  title: 'Example 3, on another Voronoi mesh',
  independent: true,
  rowHeading: 'ε',
  columns: { min: 'min', max: 'max' },
  tolerance: { min: { absolute: 0.01 }, max: { absolute: 0.05 } },
  rows: layerRanges.map(([eps, ...published]) => ({
    label: eps,
    published,
    run: {
      problem: 'layers.yaml',
      set: { 'parameters.eps': eps },
      cost: 0.5,
      picture: `Example 3, ε = ${eps}`,
    },
  })),
};

function orderClaims(degree: number): Claim[] {
  // At degree 1 the strong penalties delay the order.
  const cells = degree === 1 ? 1024 : 256;
  const pair = (problem: string): [Run, Run] => [
    onPolygons(problem, degree, cells),
    onPolygons(problem, degree, 4 * cells),
  ];
  const finest = pair('elliptic')[1];
  return [
    {
      claim: `Example 1, degree ${degree}: order ${degree + 1} in L²`,
      ...hasOrder('errors.l2', pair('hyperbolic'), [degree + 0.8]),
    },
    {
      claim: `Example 2, degree ${degree}: order ${degree + 1} in L²`,
      ...hasOrder('errors.l2', pair('elliptic'), [degree + 0.8]),
    },
    {
      claim: `Example 2, degree ${degree}: order ${degree} in H¹`,
      ...hasOrder('errors.h1Semi', pair('elliptic'), [degree - 0.2]),
    },
    {
      claim: `Example 2, degree ${degree}: u and Eu have nearly the same error in H¹`,
      quantity: 'ratio',
      runs: [finest],
      value: ([own]) => own['errors.brokenH1Semi'] / own['errors.h1Semi'],
      atLeast: 0.5,
      atMost: 2,
    },
    {
      claim: `Example 4, degree ${degree}: at worst a little below order ${degree + 1} in L²`,
      ...hasOrder('errors.l2', [mixedType(degree, 32), mixedType(degree, 64)], [degree + 0.5]),
      known:
        degree === 3
          ? 'The paper’s polygons are only pictured, and these are squares. On those, degree 3 loses an order in Example 1 too. The last claim has polygons.'
          : undefined,
    },
  ];
}

export default {
  authors: 'Dong, Georgoulis and Pryer (2018)',
  title: 'Recovered finite element methods on polygonal and polyhedral meshes',
  tables: [transportErrors, errors, layers],
  claims: [
    ...DEGREES.flatMap(orderClaims),
    {
      claim: 'Example 4, degree 3, on Voronoi cells in the parabolic half: a little below order 4',
      ...hasOrder('errors.l2', [parabolicHalf(128), parabolicHalf(512)], [3.5]),
    },
  ],
  errata: [
    'Equation (25) has the diameter of each cell inside the jump of b·∇u, which then does not vanish for the exact solution. One length for each face gives the published orders.',
    'In example 4 the penalties on jumps must be left out along y = 0, where the solution jumps.',
  ],
} satisfies Paper;
