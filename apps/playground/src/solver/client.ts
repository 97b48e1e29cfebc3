import { isEnding, type Job, type Reply, type Request } from './protocol.js';

/** How long an outdated job may go on after the last request, before its worker is replaced. */
const MILLISECONDS_OF_GRACE = 600;

/**
 * Runs jobs on a worker, one at a time. Of those that come while it is busy, only the latest is
 * kept. So a moving slider gets results as fast as they can be had, from code that is already warm.
 */
export class SolverClient {
  private worker?: Worker;
  private isBusy = false;
  private waiting?: Job;
  private graceTimer?: ReturnType<typeof setTimeout>;

  constructor(private readonly onReply: (reply: Reply) => void) {}

  submit(job: Job): void {
    if (!this.isBusy) return this.start(job);
    this.waiting = job;
    this.post({ kind: 'stop' });
    clearTimeout(this.graceTimer);
    this.graceTimer = setTimeout(() => {
      this.cancel();
      this.start(job);
    }, MILLISECONDS_OF_GRACE);
  }

  /** Ends all work. Nothing more is heard of it. */
  cancel(): void {
    clearTimeout(this.graceTimer);
    this.waiting = undefined;
    if (!this.isBusy) return;
    // A steady solve never looks at its messages, so its worker has to go.
    this.worker?.terminate();
    this.worker = undefined;
    this.isBusy = false;
  }

  private start(job: Job): void {
    clearTimeout(this.graceTimer);
    this.waiting = undefined;
    this.isBusy = true;
    this.post({ kind: 'solve', job });
  }

  private post(request: Request): void {
    (this.worker ??= this.startWorker()).postMessage(request);
  }

  private startWorker(): Worker {
    const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (worker === this.worker) this.receive(data);
    };
    worker.onerror = ({ message = 'its script did not load' }) => {
      if (worker !== this.worker) return;
      this.cancel();
      this.onReply({
        kind: 'failed',
        failure: { message: `The solver could not run: ${message}.` },
      });
    };
    return worker;
  }

  private receive(reply: Reply): void {
    if (!isEnding(reply)) return this.onReply(reply);
    this.isBusy = false;
    if (this.waiting) this.start(this.waiting);
    else this.onReply(reply);
  }
}
