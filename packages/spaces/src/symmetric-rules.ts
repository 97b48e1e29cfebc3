/** A weight (as a share of the cell's measure), and a point whose permutations all carry it. */
export type Orbit = readonly [weight: number, barycentric: readonly number[]];

const triangle = (weight: number, a: number, b = a): Orbit => [weight, [a, b, 1 - a - b]];
const nearVertex = (weight: number, a: number): Orbit => [weight, [a, a, a, 1 - 3 * a]];
const nearEdge = (weight: number, a: number): Orbit => [weight, [a, a, 0.5 - a, 0.5 - a]];

/**
 * Rules with positive weights and interior points, by dimension and rising degree. They need fewer
 * points than product rules, and do not depend on how a cell's vertices are numbered.
 * Triangles: Dunavant (1985), "High degree efficient symmetrical Gaussian quadrature rules for the
 * triangle". Tetrahedra: Stroud (1971), "Approximate Calculation of Multiple Integrals", and
 * Walkington (2000), "Quadrature on simplices of arbitrary dimension".
 */
export function symmetricRules(dimension: number): { degree: number; orbits: Orbit[] }[] {
  if (dimension === 2) {
    return [
      { degree: 1, orbits: [[1, [1 / 3, 1 / 3, 1 / 3]]] },
      { degree: 2, orbits: [triangle(1 / 3, 1 / 6)] },
      {
        degree: 4,
        orbits: [
          triangle(0.22338158967801147, 0.4459484909159649),
          triangle(0.10995174365532187, 0.09157621350977074),
        ],
      },
      {
        degree: 6,
        orbits: [
          triangle(0.11678627572637937, 0.24928674517091043),
          triangle(0.05084490637020682, 0.06308901449150223),
          triangle(0.08285107561837357, 0.3103524510337844, 0.053145049844816945),
        ],
      },
    ];
  }
  return [
    { degree: 1, orbits: [nearVertex(1, 1 / 4)] },
    { degree: 2, orbits: [nearVertex(1 / 4, (5 - Math.sqrt(5)) / 20)] },
    {
      degree: 5,
      orbits: [
        nearVertex(0.11268792571801585, 0.3108859192633006),
        nearVertex(0.07349304311636196, 0.09273525031089122),
        nearEdge(0.042546020777081466, 0.04550370412564965),
      ],
    },
  ];
}
