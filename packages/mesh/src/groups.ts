import { suggestion } from '@fem/core';
import { invalidInput, multiples, shown } from '@fem/core/parts';
import type { Boundary, FacetList, Group, Mesh, Region } from './mesh.js';
import { outerFacets } from './topology/outer-facets.js';

const ALL = 'all';
const numberIn = (text: string): number => (/^\s*[+-]?\d+\s*$/.test(text) ? Number(text) : NaN);

function lookUp<T extends Group>(groups: readonly T[], key: string): T | undefined {
  const name = key.normalize();
  const number = numberIn(key);
  return (
    groups.find((group) => group.name === key) ??
    groups.find((group) => group.name.normalize() === name) ??
    groups.find((group) => group.number === number && !group.mergedNumbers)
  );
}

function unknownGroup(key: string, kind: string, groups: readonly Group[], remark: string): Error {
  const merged = groups.find((group) => group.mergedNumbers?.includes(numberIn(key)));
  if (merged) {
    return invalidInput(
      `The groups ${merged.mergedNumbers?.join(', ')} are all called ${shown(merged.name)}, so ` +
        `they form one ${kind}. Use that name, or give group ${key} a name of its own.`,
    );
  }
  const names = new Set([...groups.map((group) => group.name), ALL]);
  const numbers = groups.flatMap((group) => group.number ?? []).slice(0, 30);
  const isNumber = numberIn(key) >= 0 && numbers.length > 0;
  return invalidInput(
    `The mesh has no ${kind} ${shown(key)}${remark}. ${suggestion(key, names)}` +
      (isNumber ? ` Their numbers are: ${numbers.join(', ')}.` : ''),
  );
}

/**
 * The boundary with this name or, failing that, this number.
 * `all` is always the whole outer boundary, whatever groups the mesh has.
 */
export function findBoundary(mesh: Mesh, nameOrNumber: string | number): Boundary {
  const key = String(nameOrNumber);
  if (key === ALL) return { name: ALL, ...outerFacets(mesh) };
  const found = lookUp(mesh.boundaries, key);
  if (found) return found;
  const remark = lookUp(mesh.regions, key) ? ': that is a region, a group of cells' : '';
  throw unknownGroup(key, 'boundary', mesh.boundaries, remark);
}

/**
 * The region with this name or, failing that, this number.
 * `all` is every cell, unless a region has that name.
 */
export function findRegion(mesh: Mesh, nameOrNumber: string | number): Region {
  const key = String(nameOrNumber);
  const found = lookUp(mesh.regions, key);
  if (found) return found;
  if (key === ALL) return { name: ALL, cells: multiples(mesh.cellCount) };
  const remark = lookUp(mesh.boundaries, key) ? ': that is a boundary, a group of facets' : '';
  throw unknownGroup(key, 'region', mesh.regions, remark);
}

/** The groups of a mesh, for one that is made from it: the two functions give a group's new members. */
export function carriedGroups(
  { regions, boundaries }: Mesh,
  cellsOf: (cells: Int32Array) => Int32Array,
  facetsOf: (facets: FacetList) => FacetList,
): Pick<Mesh, 'regions' | 'boundaries'> {
  const carried = <T extends FacetList>(list: T): T => ({ ...list, ...facetsOf(list) });
  return {
    regions: regions.map((region) => ({ ...region, cells: cellsOf(region.cells) })),
    boundaries: boundaries.map((boundary) => ({
      ...carried(boundary),
      ...(boundary.arcs && { arcs: boundary.arcs.map(carried) }),
    })),
  };
}
