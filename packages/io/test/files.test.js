import * as fs from 'node:fs';
import { join } from 'node:path';
import { FemError } from '@fem/core';
import { expect, it } from 'vitest';
import { checkWritable, readFileBytes, readMeshFile, writeFileAtomic } from '../src/node/index.js';
import { failure, fixture, PLATE, scratchFolder, summary } from './helpers.js';

it('writes into new folders, and reads back', () => {
  const folder = scratchFolder();
  const path = join(folder, 'new', 'déjà vu', 'plate.msh');
  checkWritable(path);
  expect(fs.readdirSync(folder)).toEqual([]);
  writeFileAtomic(path, fixture('plate-41-binary.msh'));
  expect(fs.readdirSync(join(path, '..'))).toEqual(['plate.msh']);
  expect(summary(readMeshFile(path).mesh)).toEqual(PLATE);
  writeFileAtomic(path, '');
  expect(failure(() => readMeshFile(path))).toContain(`${path}: The file is empty`);
});

it('writes through a link, even a dangling one, and keeps permissions', () => {
  const folder = scratchFolder();
  const [link, target] = [join(folder, 'link'), join(folder, 'target')];
  fs.symlinkSync('target', link);
  writeFileAtomic(link, 'old');
  fs.chmodSync(target, 0o640);
  writeFileAtomic(link, 'new');
  expect(fs.lstatSync(link).isSymbolicLink()).toBe(true);
  expect(fs.readFileSync(target, 'utf8')).toBe('new');
  expect(fs.statSync(target).mode & 0o777).toBe(0o640);
});

it('leaves the old file and nothing else when writing fails', () => {
  const folder = scratchFolder();
  writeFileAtomic(join(folder, 'u.csv'), 'old');
  for (const name of ['u.csv', 'a/b/u.csv']) {
    expect(failure(() => writeFileAtomic(join(folder, name), 5))).toMatch(/file-access/);
  }
  expect(fs.readdirSync(folder)).toEqual(['u.csv']);
  expect(fs.readFileSync(join(folder, 'u.csv'), 'utf8')).toBe('old');
});

it.each([
  [readFileBytes, 'missing', /no such file/],
  [readFileBytes, '', /it is a folder/],
  [readFileBytes, 'huge', /limit of 2 GiB/],
  [checkWritable, '', /it is a folder/],
  [checkWritable, 'new/', /it is a folder/],
  [checkWritable, 'huge/a/u.vtu', /is a file, not a folder/],
  [checkWritable, 'loop', /form a loop/],
  [checkWritable, `new/${'x'.repeat(300)}`, /too long/],
])('%o explains case %#', (action, name, message) => {
  const folder = scratchFolder();
  fs.symlinkSync('loop', join(folder, 'loop'));
  fs.writeFileSync(join(folder, 'huge'), '');
  fs.truncateSync(join(folder, 'huge'), 2 ** 31);
  const text = failure(() => action(join(folder, name)));
  expect(text).toMatch(/^file-access: Cannot/);
  expect(text).toMatch(message);
});

// The superuser may read and write anything.
it.skipIf(!process.getuid?.())('explains a lack of permission', () => {
  const path = join(scratchFolder(), 'locked');
  fs.writeFileSync(path, '', { mode: 0 });
  expect(failure(() => readFileBytes(path))).toMatch(/permission/);
  expect(failure(() => checkWritable(path))).toMatch(/permission/);
});

it('passes on an error of the content as it is, and leaves nothing behind', () => {
  const folder = scratchFolder();
  function* pieces() {
    yield Uint8Array.of(1);
    throw new FemError('cancelled', 'Stopped.');
  }
  expect(failure(() => writeFileAtomic(join(folder, 'a'), pieces()))).toBe('cancelled: Stopped.');
  expect(fs.readdirSync(folder)).toEqual([]);
});
