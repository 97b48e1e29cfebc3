import { checkWhole } from '@fem/core';
import type { ReferenceCell } from '@fem/mesh';

/** The highest degree of a Lagrange element. */
export const MAX_LAGRANGE_DEGREE = 4;

/** The function `constant + slope · ξ` on the reference cell. */
export interface AffineFactor {
  readonly constant: number;
  readonly slope: readonly number[];
}

/** A node of an element, and the part of the cell that it lies on. */
export interface ElementNode {
  /** Reference coordinates. */
  readonly point: readonly number[];
  /** The part of the cell that the node lies inside. A cell of a 1D mesh counts as `cell`. */
  readonly on: 'vertex' | 'edge' | 'face' | 'cell';
  /** Which vertex, edge or facet of the reference cell that is. */
  readonly entity: number;
  /** Whole numbers in proportion to the degree-1 functions at the node, one for each vertex. */
  readonly vertexWeights: readonly number[];
  /** The node's basis function is the product of these. */
  readonly factors: readonly AffineFactor[];
}

/** P_k on a simplex or Q_k on a cube, with equally spaced nodes. */
export interface FiniteElement {
  readonly cell: ReferenceCell;
  readonly degree: number;
  /** Vertices first, then edges, faces and the interior, each in the reference cell's order. */
  readonly nodes: readonly ElementNode[];
  /** The nodes on each side. */
  readonly facetNodes: readonly (readonly number[])[];
  /** Only in an element with bubbles, whose inner nodes are those of a higher degree. */
  readonly bubbles?: {
    readonly degree: number;
    /** For each node on a side: its product of factors at each inner node, which the bubbles cancel. */
    readonly overlaps: readonly (readonly number[])[];
  };
}

/** All lists of `dimension` whole numbers from 0 to `limit`, the first one running fastest. */
export function lattice(dimension: number, limit: number): number[][] {
  if (dimension === 0) return [[]];
  const earlier = lattice(dimension - 1, limit);
  return Array.from({ length: limit + 1 }, (_, i) => earlier.map((rest) => [...rest, i])).flat();
}

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

/** The cell is where all of these are at least 0: the barycentric coordinates of a simplex. */
function walls({ dimension, isSimplex }: ReferenceCell): AffineFactor[] {
  const along = (axis: number, sign: number): number[] =>
    Array.from({ length: dimension }, (_, other) => (other === axis ? sign : 0));
  const axes = Array.from({ length: dimension }, (_, axis) => axis);
  const near = axes.map((axis) => ({ constant: 0, slope: along(axis, 1) }));
  const far = isSimplex
    ? [{ constant: 1, slope: axes.map(() => -1) }]
    : axes.map((axis) => ({ constant: 1, slope: along(axis, -1) }));
  return [...near, ...far];
}

/** Silvester's form: one factor for each lattice plane between the node and a wall. */
function basisFactors(cell: ReferenceCell, k: number, index: readonly number[]): AffineFactor[] {
  return walls(cell).flatMap(({ constant, slope }) => {
    const steps = constant * k + sum(slope.map((value, axis) => value * index[axis]));
    return Array.from({ length: steps }, (_, plane) => ({
      constant: (k * constant - plane) / (steps - plane),
      slope: slope.map((value) => (k * value) / (steps - plane)),
    }));
  });
}

function describeNode(cell: ReferenceCell, k: number, index: readonly number[]): ElementNode {
  const vertexWeights = cell.isSimplex
    ? [k - sum(index), ...index]
    : cell.vertices.map((vertex) =>
        index.reduce((product, i, axis) => product * (vertex[axis] ? i : k - i), 1),
      );
  const support = vertexWeights.flatMap((weight, vertex) => (weight > 0 ? [vertex] : []));
  const among = (parts: readonly (readonly number[])[]): number =>
    parts.findIndex((part) => support.every((vertex) => part.includes(vertex)));
  const node = {
    point: index.map((i) => i / k),
    vertexWeights,
    factors: basisFactors(cell, k, index),
  };
  if (support.length === 1) return { ...node, on: 'vertex', entity: support[0] };
  if (support.length === cell.vertices.length) return { ...node, on: 'cell', entity: 0 };
  if (support.length === 2) return { ...node, on: 'edge', entity: among(cell.edges) };
  return { ...node, on: 'face', entity: among(cell.facets) };
}

export function checkDegree(degree: number): void {
  checkWhole(degree, 'The element degree', 1, MAX_LAGRANGE_DEGREE);
}

function latticeNodes(cell: ReferenceCell, degree: number): ElementNode[] {
  return lattice(cell.dimension, degree)
    .filter((index) => !cell.isSimplex || sum(index) <= degree)
    .map((index) => describeNode(cell, degree, index));
}

const known = new Map<string, FiniteElement>();

/** The Lagrange element of a degree on a reference cell. */
export function lagrangeElement(cell: ReferenceCell, degree: number): FiniteElement {
  checkDegree(degree);
  const key = `${cell.name} ${degree}`;
  let element = known.get(key);
  if (element) return element;

  const rank = (node: ElementNode): number => ['vertex', 'edge', 'face', 'cell'].indexOf(node.on);
  const nodes = latticeNodes(cell, degree).sort((a, b) => rank(a) - rank(b) || a.entity - b.entity);
  const facetNodes = cell.facets.map((facet) =>
    nodes.flatMap(({ vertexWeights }, node) =>
      vertexWeights.every((weight, vertex) => weight === 0 || facet.includes(vertex)) ? [node] : [],
    ),
  );
  element = { cell, degree, nodes, facetNodes };
  known.set(key, element);
  return element;
}

function productAt({ factors }: ElementNode, point: readonly number[]): number {
  return factors.reduce(
    (product, { constant, slope }) => product * (constant + sum(slope.map((s, m) => s * point[m]))),
    1,
  );
}

/** R_k + bubble·R_(k−1), where R is P or Q, with a nodal basis. On the sides it is R_k. */
export function bubbleElement(cell: ReferenceCell, degree: number): FiniteElement {
  const key = `${cell.name} ${degree} with bubbles`;
  let element = known.get(key);
  if (element) return element;

  const plain = lagrangeElement(cell, degree);
  const innerDegree = degree + (cell.isSimplex ? cell.dimension : 1);
  const outer = plain.nodes.filter(({ on }) => on !== 'cell');
  const inner = latticeNodes(cell, innerDegree).filter(({ on }) => on === 'cell');
  const overlaps = outer.map((node) => inner.map(({ point }) => productAt(node, point)));
  element = { ...plain, nodes: [...outer, ...inner], bubbles: { degree: innerDegree, overlaps } };
  known.set(key, element);
  return element;
}
