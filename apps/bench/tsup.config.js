import { library } from '@fem/config/tsup';
import { existsSync, readdirSync } from 'node:fs';

const shelf = 'src/reproduce/papers';
const papers = readdirSync(shelf)
  .map((name) => [`papers/${name}/paper`, `${shelf}/${name}/paper.ts`])
  .filter(([, source]) => existsSync(source));

export default library({
  entry: { main: 'src/main.ts', worker: 'src/reproduce/worker.ts', ...Object.fromEntries(papers) },
  platform: 'node',
  dts: false,
});
