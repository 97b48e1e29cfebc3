/** What a problem needs to know of a mesh file. */
export interface MeshSummary {
  readonly file: string;
  readonly dimension: number;
  /** The longest side of its box. */
  readonly length: number;
  readonly boundaries: readonly string[];
  readonly regions: readonly string[];
  /** Its first vector field, and the largest component there. */
  readonly flow?: { readonly name: string; readonly speed: number };
}

/** Reads a mesh file on a worker, where a large or damaged one cannot hold up the page. */
export function summarizeMesh(file: string, bytes: Uint8Array): Promise<MeshSummary> {
  const worker = new Worker(new URL('./mesh-worker.ts', import.meta.url), { type: 'module' });
  const answer = new Promise<MeshSummary>((resolve, reject) => {
    worker.onmessage = ({ data }: MessageEvent<MeshSummary | string>) =>
      typeof data === 'string' ? reject(new Error(data)) : resolve(data);
    worker.onerror = () => reject(new Error(`${file} could not be read.`));
  });
  worker.postMessage({ file, bytes });
  return answer.finally(() => worker.terminate());
}
