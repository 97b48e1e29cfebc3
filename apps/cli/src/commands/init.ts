import { FemError, suggestion } from '@fem/core';
import adaptiveLayer from '@fem/examples/adaptive-layer.yaml';
import cooledPlate from '@fem/examples/cooled-plate.yaml';
import interiorLayer from '@fem/examples/interior-layer.yaml';
import layer1d from '@fem/examples/layer-1d.yaml';
import manufactured from '@fem/examples/manufactured.yaml';
import obstacle from '@fem/examples/obstacle.yaml';
import radiatingWall from '@fem/examples/radiating-wall.yaml';
import rotatingBand from '@fem/examples/rotating-band.yaml';
import rotatingBodies from '@fem/examples/rotating-bodies.yaml';
import rotatingFront from '@fem/examples/rotating-front.yaml';
import channelSpill from '@fem/examples/channel-spill.yaml';
import tracerColumn from '@fem/examples/tracer-column.yaml';
import smithHutton from '@fem/examples/smith-hutton.yaml';
import cancerInvasion from '@fem/examples/cancer-invasion.yaml';
import cancerInvasion3d from '@fem/examples/cancer-invasion-3d.yaml';
import reactingSolutes from '@fem/examples/reacting-solutes.yaml';
import rivalGangs from '@fem/examples/rival-gangs.yaml';
import sircInfluenza from '@fem/examples/sirc-influenza.yaml';
import { writeFileAtomic } from '@fem/io/node';
import { problemJsonSchema } from '@fem/problem';
import { statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { printNote, printResult, type Flags } from '../terminal.js';

/** The examples that need no other file. The first is the default. */
const EXAMPLES = new Map([
  ['obstacle', obstacle],
  ['interior-layer', interiorLayer],
  ['cooled-plate', cooledPlate],
  ['smith-hutton', smithHutton],
  ['radiating-wall', radiatingWall],
  ['manufactured', manufactured],
  ['layer-1d', layer1d],
  ['rotating-band', rotatingBand],
  ['adaptive-layer', adaptiveLayer],
  ['tracer-column', tracerColumn],
  ['rotating-bodies', rotatingBodies],
  ['rotating-front', rotatingFront],
  ['channel-spill', channelSpill],
  ['cancer-invasion', cancerInvasion],
  ['cancer-invasion-3d', cancerInvasion3d],
  ['reacting-solutes', reactingSolutes],
  ['rival-gangs', rivalGangs],
  ['sirc-influenza', sircInfluenza],
]);

export const EXAMPLE_NAMES = [...EXAMPLES.keys()];

const SCHEMA_FILE = 'fem.schema.json';

export function schemaCommand(): void {
  printResult(problemJsonSchema(), { json: true }, String);
}

export function initCommand(
  name: string | undefined,
  flags: Omit<Flags, 'output'> & { output?: string },
): void {
  const example = name ?? EXAMPLE_NAMES[0];
  const template = EXAMPLES.get(example);
  if (!template)
    throw new FemError(
      'invalid-input',
      `Unknown example "${name}". ${suggestion(example, EXAMPLE_NAMES)}`,
    );
  const path = flags.output ?? `${name ?? 'problem'}.yaml`;
  if (statSync(path, { throwIfNoEntry: false })?.size) {
    throw new FemError(
      'file-access',
      `"${path}" already exists, and stays as it is. Choose another name with -o.`,
    );
  }
  const body = template.replaceAll(`examples/${example}.yaml`, () => basename(path));
  const text = `# yaml-language-server: $schema=./${SCHEMA_FILE}\n${body}`;
  const schema = join(dirname(path), SCHEMA_FILE);
  writeFileAtomic(schema, `${JSON.stringify(problemJsonSchema())}\n`);
  writeFileAtomic(path, text);
  // Whoever redirects the output expects the problem there.
  if (flags.json || !process.stdout.isTTY)
    printResult({ problem: path, schema }, { json: flags.json }, () => text.trimEnd());
  printNote(
    `Wrote ${path}, and ${schema} for your editor's completion. Next: fem solve ${path} -o u.png`,
  );
}
