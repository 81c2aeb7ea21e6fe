// What `serve` takes from the Firebase project around it.

import { existsSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { Reporter } from '../../diagnostics/reporter';
import { isRecord } from '../../simulate/input';
import { readJson } from '../../simulate/read-json';
import { Failure } from '../failure';
import { readInput } from '../files';
import { type DatabaseEntry, FirebaseConfig, findFirebaseJson } from '../init/firebase-config';
import { isSameFile } from '../init/hooks';
import { isCompilation, stepsOfHook } from '../init/steps';

export function findProject(): FirebaseConfig | undefined {
  const path = findFirebaseJson();
  return path === undefined ? undefined : new FirebaseConfig(path);
}

/** The Bolt files that a deploy would compile, if it would. They are newer than the JSON, and explain better. */
function sourcesOf({ rules, hooks }: DatabaseEntry, config: FirebaseConfig): readonly string[] {
  if (rules === undefined) return [];
  const file = resolve(config.folder, rules);
  const compilation = [...hooks, ...config.allHooks()]
    .flatMap((hook) => stepsOfHook(hook, config.folder))
    .filter(isCompilation)
    .find(({ output, sources }) => isSameFile(output, file) && sources.length > 0 && sources.every(existsSync));
  return (compilation?.sources ?? [file]).map((path) => relative('.', path));
}

export function rulesOfProject(config: FirebaseConfig): readonly string[] {
  const [first = [], ...others] = config
    .databases()
    .map((database) => sourcesOf(database, config))
    .filter((sources) => sources.length > 0);
  if (others.some((sources) => sources.join() !== first.join()))
    throw new Failure(`${config.path} has several databases with different rules. Name the rules to use.`);
  return first;
}

export function projectId(config: FirebaseConfig | undefined): string | undefined {
  const path = config && join(config.folder, '.firebaserc');
  const aliases = path && existsSync(path) ? readJson(readInput(path), new Reporter()) : undefined;
  const id = isRecord(aliases) && isRecord(aliases.projects) ? aliases.projects.default : undefined;
  return typeof id === 'string' ? id : undefined;
}
