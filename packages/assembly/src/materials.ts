import { ALONE, checkKeys, FemError, type Ranks } from '@fem/core';
import { findRegion, type Mesh } from '@fem/mesh';
import { toField, type Coefficient, type Field } from './coefficient.js';
import { listOf, type Coefficients, type Equation } from './equation.js';

/** The coefficients that hold in some cells, with every default filled in. */
export interface Material {
  /** One field if isotropic; otherwise dimension² of them, row by row. */
  readonly diffusion: readonly Field[];
  /** One field for each dimension. */
  readonly velocity: readonly Field[];
  readonly reaction: Field;
  readonly source: Field;
  readonly capacity: Field;
}

export interface Materials {
  readonly materials: readonly Material[];
  /** The index into `materials` of each cell; absent if there is only one. */
  readonly materialOfCell?: Int32Array;
}

export const COEFFICIENT_KEYS = ['diffusion', 'velocity', 'reaction', 'source', 'capacity'];

export function fieldsOf({ diffusion, velocity, reaction, source }: Material): Field[] {
  return [...diffusion, ...velocity, reaction, source];
}

function vectorFields(entries: readonly Coefficient[], dimension: number, label: string): Field[] {
  if (!Array.isArray(entries) || entries.length !== dimension) {
    const wanted = `a list of ${dimension} ${dimension === 1 ? 'entry' : 'entries'}`;
    throw new FemError(
      'invalid-input',
      `${label} must be ${wanted}, as the mesh is ${dimension}D.`,
    );
  }
  return entries.map((entry, m) => toField(entry, `${label}[${m}]`));
}

function diffusionFields(
  diffusion: NonNullable<Coefficients['diffusion']>,
  d: number,
  label: string,
): Field[] {
  if (!Array.isArray(diffusion)) return [toField(diffusion as Coefficient, label)];
  if (diffusion.length !== d) {
    throw new FemError('invalid-input', `${label} must be a scalar or a ${d} × ${d} matrix.`);
  }
  return diffusion.flatMap((row, m) => vectorFields(row, d, `${label}[${m}]`));
}

/** Those coefficients that are given, as fields. */
function givenFields(given: Coefficients, dimension: number, prefix: string): Partial<Material> {
  const material: { -readonly [Key in keyof Material]?: Material[Key] } = {};
  if (given.diffusion !== undefined) {
    material.diffusion = diffusionFields(given.diffusion, dimension, `${prefix}diffusion`);
  }
  if (given.velocity !== undefined) {
    material.velocity = vectorFields(given.velocity, dimension, `${prefix}velocity`);
    const nonlinear = material.velocity.find((field) => field.usesSolution);
    if (nonlinear) throw new FemError('unsupported', `${nonlinear.label} cannot depend on u.`);
  }
  for (const key of ['reaction', 'source', 'capacity'] as const) {
    if (given[key] !== undefined) material[key] = toField(given[key], prefix + key);
  }
  return material;
}

/** Every rank lists the materials of all, so that they choose the same rules and take the same turns. */
export function resolveMaterials(mesh: Mesh, equation: Equation, ranks: Ranks = ALONE): Materials {
  const { dimension } = mesh;
  const defaults = {
    diffusion: 0,
    velocity: Array(dimension).fill(0),
    reaction: 0,
    source: 0,
    capacity: 1,
  };
  const base = { ...givenFields(defaults, dimension, ''), ...givenFields(equation, dimension, '') };
  if (!equation.regions?.length) return { materials: [base as Material] };

  const materialOfCell = new Int32Array(mesh.cellCount);
  /** Each material, as the regions that make it of the base. */
  const recipes: number[][] = [[]];
  const changesOf = equation.regions.map((region, r) => {
    checkKeys(region, ['in', ...COEFFICIENT_KEYS], `regions[${r}]`);
    const changes = givenFields(region, dimension, `regions[${r}].`);
    // What each earlier material turns into inside this region.
    const changed: number[] = [];
    const firstNew = recipes.length;
    for (const group of listOf(region.in, `regions[${r}].in`)) {
      for (const cell of findRegion(mesh, group).cells) {
        const old = materialOfCell[cell];
        if (old >= firstNew) continue;
        materialOfCell[cell] = changed[old] ??= recipes.push([...recipes[old], r]) - 1;
      }
    }
    return changes;
  });

  // A material that regions cover entirely must not make the problem look nonlinear or variable.
  const used: number[][] = [];
  const renumbered: number[] = [];
  const inUse = materialOfCell.map((old) => (renumbered[old] ??= used.push(recipes[old]) - 1));
  const all = new Map(
    [...used, ...ranks.gather(used).flat()].map((recipe) => [`${recipe}`, recipe]),
  );
  return {
    materials: [...all.values()].map((recipe) =>
      Object.assign({}, base, ...recipe.map((r) => changesOf[r])),
    ),
    materialOfCell: inUse,
  };
}
