// A process that does jobs, one after another. It is killed to stop one.
import { loadPaper, type LoadedPaper, type Shelf } from './catalogue.js';
import { execute } from './execute.js';

export interface Request {
  readonly shelf: Shelf;
  readonly paper: string;
  readonly id: string;
}

const papers = new Map<string, LoadedPaper>();

process.on('message', async ({ shelf, paper, id }: Request) => {
  if (!papers.has(paper)) papers.set(paper, await loadPaper(shelf, paper));
  const { jobs, folder } = papers.get(paper)!;
  process.send!(
    execute(
      jobs.find((job) => job.id === id)!,
      folder,
    ),
  );
});
