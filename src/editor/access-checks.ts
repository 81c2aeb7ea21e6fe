// Has the access checks run on another thread, one program at a time, and keeps what they found.

import { Worker } from 'node:worker_threads';
import type { Problem } from '../diagnostics/problem';
import type { Source } from '../diagnostics/source';
import { type AccessJob, type AccessReply, fromSent } from './access-messages';
import type { Analysis } from './workspace';

const PAUSE_MS = 400;

type Sources = readonly [Source, ...Source[]];

export interface AccessListener {
  found(): void;
  log(message: string): void;
}

function sourcesOf({ program, rules }: Analysis): Sources | undefined {
  if (!program || !rules) return undefined;
  const [main, ...others] = program.files;
  return [main.source, ...others.map(({ source }) => source)];
}

const filesOf = (sources: Sources): AccessJob['files'] => sources.map(({ name, text }) => [name, text]);
/** Findings go by the text, so that they are never shown for another, and saving a file does not lose them. */
const keyOf = (sources: Sources): string => JSON.stringify(filesOf(sources));

export class AccessChecks {
  private readonly findings = new Map<string, readonly Problem[]>();
  private readonly wanted = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  private programs = new Map<string, Sources>();
  private running: { key: string; sources: Sources } | undefined;
  private worker: Worker | undefined;
  private timer: NodeJS.Timeout | undefined;
  private isOff = false;

  constructor(
    private readonly workerFile: string,
    private readonly listener: AccessListener,
  ) {}

  problemsOf(analysis: Analysis): readonly Problem[] {
    const sources = sourcesOf(analysis);
    return (sources && this.findings.get(keyOf(sources))) ?? [];
  }

  /** Names the programs that matter now. Work on any other is given up. */
  want(analyses: readonly Analysis[]): void {
    this.programs = new Map();
    for (const sources of analyses.map(sourcesOf)) if (sources) this.programs.set(keyOf(sources), sources);
    for (const key of this.findings.keys()) if (!this.programs.has(key)) this.findings.delete(key);
    if (this.running && !this.programs.has(this.running.key)) Atomics.add(this.wanted, 0, 1);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.timer = undefined;
      this.startNext();
    }, PAUSE_MS);
  }

  private startNext(): void {
    const next = [...this.programs].find(([key]) => !this.findings.has(key));
    if (!next || this.running || this.timer || this.isOff) return;
    const [key, sources] = next;
    this.running = { key, sources };
    const job: AccessJob = { id: Atomics.load(this.wanted, 0), files: filesOf(sources), wanted: this.wanted };
    try {
      this.worker ??= this.startWorker();
      this.worker.postMessage(job);
    } catch (thrown) {
      this.receive({ kind: 'unavailable', reason: String(thrown) });
    }
  }

  private startWorker(): Worker {
    // Its standard output is kept apart, since ours carries the protocol.
    const worker = new Worker(this.workerFile, { stdout: true });
    worker.on('message', (reply: AccessReply) => this.receive(reply));
    worker.on('error', (error) => this.receive({ kind: 'unavailable', reason: error.message }));
    worker.unref();
    return worker;
  }

  private receive(reply: AccessReply): void {
    const { running } = this;
    if (reply.kind !== 'found') this.running = undefined;
    // Its findings lack their repairs, so the job runs again if its text comes back.
    if (reply.kind === 'cancelled' && running) this.findings.delete(running.key);
    if (reply.kind === 'unavailable' && !this.isOff) {
      this.isOff = true;
      this.listener.log(`The access checks are off until the server restarts. ${reply.reason}`);
      void this.worker?.terminate();
    } else if ('problems' in reply && running && this.programs.has(running.key)) {
      const problems = reply.problems.map((sent) => fromSent(sent, running.sources));
      this.findings.set(running.key, problems);
      if (reply.log) this.listener.log(reply.log);
      this.listener.found();
    }
    this.startNext();
  }
}
