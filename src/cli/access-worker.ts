// The thread on which the language server runs the access checks.

import { parentPort } from 'node:worker_threads';
import { review } from '../checks/run/review';
import { summariseUndecided } from '../checks/run/summary';
import { type AccessJob, type AccessReply, toSent } from '../editor/access-messages';
import { identify } from '../editor/workspace';
import { compileProgram } from '../generate/compile-program';
import { withRepairs } from '../repair/offer';
import type { Loaded } from '../repair/repairer';
import { isFailure, reasonOf } from './failure';
import { loadProver } from './proving';

class Cancelled extends Error {}

async function work({ id, files, wanted }: AccessJob): Promise<AccessReply> {
  const stopIfStale = (): void => {
    if (Atomics.load(wanted, 0) !== id) throw new Cancelled();
  };
  try {
    stopIfStale();
    const load = (edited: ReadonlyMap<string, string>): Loaded => {
      const current = files.map(([name, text]) => ({ name, content: edited.get(name) ?? text }));
      const texts = new Map(current.map(({ name, content }) => [identify(name), content]));
      const host = { read: (path: string) => texts.get(identify(path)), identify };
      const { rules, problems } = compileProgram(current.slice(0, 1), host, { pathsOptional: true });
      return { root: rules, problems };
    };
    const rules = load(new Map()).root;
    if (!rules) throw new Error('the program did not compile again');
    const report = await review(rules, loadProver, Date.now(), stopIfStale);
    const { problems, inquiry } = report;
    reply({ kind: 'found', problems: problems.map(toSent), log: summariseUndecided([report]) });
    const bench = { mainFiles: files.slice(0, 1).map(([name]) => name), load, loadProver, beforeTry: stopIfStale };
    const oneByOne = problems.map((problem) => [problem]);
    return { kind: 'done', problems: (inquiry ? await withRepairs(oneByOne, inquiry, bench) : problems).map(toSent) };
  } catch (thrown) {
    if (thrown instanceof Cancelled) return { kind: 'cancelled' };
    if (isFailure(thrown)) return { kind: 'unavailable', reason: thrown.message };
    return { kind: 'done', problems: [], log: `The access checks failed: ${reasonOf(thrown)}` };
  }
}

function reply(message: AccessReply): void {
  parentPort?.postMessage(message);
}

parentPort?.on('message', async (job: AccessJob) => reply(await work(job)));
