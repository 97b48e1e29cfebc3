import type { GroupName } from '@fem/mesh';
import type { GmshScanner } from './gmsh-scanner.js';

/** One number for an entity: tags are unique only within a dimension. */
export function entityKey(dimension: number, tag: number): number {
  return 4 * tag + dimension;
}

function readTags(input: GmshScanner): number[] {
  return Array.from({ length: input.count('tags') }, () => input.int());
}

/** Reads `$Entities` or `$PartitionedEntities`, and notes each entity's groups under its key. */
export function readEntities(
  input: GmshScanner,
  isPartitioned: boolean,
  groups: Map<number, number[]>,
): void {
  if (isPartitioned) {
    input.size();
    for (let left = 2 * input.count('ghost entities', 2); left > 0; left--) input.int();
  }
  const counts = [0, 1, 2, 3].map(() => input.count('entities', 5));
  counts.forEach((count, dimension) => {
    for (let i = 0; i < count; i++) {
      const tag = input.int();
      let parentDimension = dimension;
      if (isPartitioned) {
        parentDimension = input.int();
        input.int();
        readTags(input);
      }
      input.skipDoubles(dimension === 0 ? 3 : 6);
      const physical = new Set(readTags(input).map(Math.abs));
      physical.delete(0);
      if (dimension > 0) readTags(input);
      // A cut between partitions carries the groups of what it cuts, which are not its own.
      if (parentDimension <= dimension) groups.set(entityKey(dimension, tag), [...physical]);
    }
  });
}

/** The rest of the line, without its quotation marks. */
export function readString(input: GmshScanner): string {
  const line = input.line();
  return /^"(.*)"/s.exec(line)?.[1] ?? line;
}

export function readPhysicalNames(input: GmshScanner, names: GroupName[]): void {
  for (let left = input.countLine('physical names', 3); left > 0; left--) {
    const dimension = input.integer();
    const number = Math.abs(input.integer());
    const name = readString(input);
    if (name !== '') names.push({ dimension, number, name });
  }
}
