import { mkdirSync } from 'node:fs';
import { pnpm, publicPackages } from './workspace.js';

/** Packs each public package as it is built now. Returns the path of each tarball, by name. */
export function writeTarballs(destination) {
  mkdirSync(destination, { recursive: true });
  const pack = (folder) =>
    JSON.parse(pnpm(['pack', '--json', '--pack-destination', destination], folder)).filename;
  return Object.fromEntries(publicPackages().map(({ name, folder }) => [name, pack(folder)]));
}
