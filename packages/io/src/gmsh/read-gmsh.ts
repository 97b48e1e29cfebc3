// Follows "MSH file format" and "MSH file format version 2" in the Gmsh reference manual.
import { FemError } from '@fem/core';
import { buildMesh, type GroupName } from '@fem/mesh';
import { withPolytopesOfField } from '../polytope-data.js';
import { type MeshFile, parseNamed, TRUNCATED } from '../reading.js';
import { quoted } from '../text.js';
import { Elements } from './elements.js';
import { readEntities, readPhysicalNames } from './entities.js';
import { GmshScanner } from './gmsh-scanner.js';
import { Nodes } from './nodes.js';
import { Views } from './views.js';

function unsupportedVersion(version: string): FemError {
  return new FemError(
    'unsupported',
    `This is version ${quoted(version)} of the Gmsh format; versions 2.2 and 4.1 can be read. ` +
      'Convert it with "gmsh old.msh -save -format msh41 -o new.msh".',
  );
}

/** Reads `$MeshFormat`, and returns the major version. */
function readFormat(input: GmshScanner): 2 | 4 {
  if (!input.skipBlanks()) throw input.expected('the version');
  const written = input.word();
  const fileType = input.integer();
  const dataSize = input.integer();
  const version = Number(written);
  // Versions 2.0 and 2.1 lay a mesh out as 2.2 does.
  const isVersion2 = version >= 2 && version <= 2.2;
  if (!isVersion2 && version !== 4.1) throw unsupportedVersion(written);
  if (fileType !== 0) {
    if (fileType !== 1 || (dataSize !== 8 && (isVersion2 || dataSize !== 4))) {
      throw input.error(`file type ${fileType} with data size ${dataSize} is not a Gmsh format.`);
    }
    input.line();
    input.startBinary(dataSize);
  }
  return isVersion2 ? 2 : 4;
}

class GmshParser {
  private version: 2 | 4 | undefined;
  private readonly nodes: Nodes;
  private readonly elements: Elements;
  private readonly views: Views;
  private readonly groupNames: GroupName[] = [];
  private readonly entityGroups = new Map<number, number[]>();

  constructor(private readonly input: GmshScanner) {
    this.nodes = new Nodes(input);
    this.elements = new Elements(input, this.nodes.index);
    this.views = new Views(input);
  }

  parse(): MeshFile {
    const { input } = this;
    while (input.skipBlanks()) {
      const start = input.position;
      if (input.sees('#') || input.sees('//')) {
        input.line();
        continue;
      }
      const name = /^\$(?!End)([!-~]{1,100})$/i.exec(input.word())?.[1];
      if (name === undefined) {
        input.position = start;
        throw input.expected('the start of a section');
      }
      input.line();
      if (this.readSection(name.toLowerCase())) input.expect(`$End${name}`);
      else this.skipSection(name, start);
    }
    return this.build();
  }

  private skipSection(name: string, start: number): void {
    const { input } = this;
    for (; input.seek(`$End${name}`); input.position++) if (input.accept(`$End${name}`)) return;
    throw input.error(`the section ${quoted(`$${name}`)} never ends. ${TRUNCATED}`, start);
  }

  /** Reads the body of a section, and returns false if it is one that we have no use for. */
  private readSection(name: string): boolean {
    const { input, nodes, elements } = this;
    if (name === 'nod' || name === 'noe') throw unsupportedVersion('1');
    if (name === 'meshformat') this.version = readFormat(input);
    else if (name === 'physicalnames') readPhysicalNames(input, this.groupNames);
    else if (name === 'nodedata') this.views.read('point');
    else if (name === 'elementdata') this.views.read('cell');
    else if (name === 'parametricnodes') nodes.readVersion2(true);
    else if (name === 'nodes' && this.isVersion4()) nodes.readVersion4();
    else if (name === 'nodes') nodes.readVersion2(false);
    else if (name === 'elements' && this.isVersion4()) elements.readVersion4();
    else if (name === 'elements') elements.readVersion2();
    else if (/^(partitioned)?entities$/.test(name) && this.isVersion4()) {
      readEntities(input, name !== 'entities', this.entityGroups);
    } else return false;
    return true;
  }

  private isVersion4(): boolean {
    if (this.version !== undefined) return this.version === 4;
    throw this.input.error('the mesh starts before any $MeshFormat section. Save it again.');
  }

  private groupsOf(family: number): number[] {
    if (this.version === 4) return this.entityGroups.get(family) ?? [];
    return family === 0 ? [] : [family];
  }

  private build(): MeshFile {
    const { nodes, elements, views } = this;
    if (elements.blocks.length === 0) {
      throw this.input.error(
        'the file ends without any elements. Either it is truncated, or it was saved before ' +
          'meshing: run "gmsh -2" or "gmsh -3" on the geometry.',
      );
    }
    const pointLabels = nodes.tags.subarray(0, nodes.count);
    const built = buildMesh({
      reorder: true,
      points: nodes.points.subarray(0, 3 * nodes.count),
      pointDimension: 3,
      pointLabels,
      blocks: elements.blocks.map((block) => block.toCellBlock(this.groupsOf(block.family))),
      groupNames: this.groupNames,
      data: [
        ...views.toData('point', () => pointLabels),
        ...views.toData('cell', () => elements.labels(), elements.repeats),
      ],
    });
    return withPolytopesOfField(built);
  }
}

/**
 * Reads a Gmsh mesh of format 2.2 or 4.1, ASCII or binary, with its physical groups and the last
 * time step of its node and element data (NaN where the file gives no value).
 * @param name What to call the file in error messages.
 */
export function readGmsh(content: Uint8Array | string, name?: string): MeshFile {
  return parseNamed((bytes) => new GmshParser(new GmshScanner(bytes)).parse(), content, name);
}
