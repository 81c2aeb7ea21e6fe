// Which files `check --fix` may not edit.

import { existsSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import { series } from '../diagnostics/wording';
import { isFailure } from './failure';
import { identify, isReadOnly } from './files';
import { FirebaseConfig, findFirebaseJson } from './init/firebase-config';
import { judge } from './init/hooks';
import { stepsOfHook } from './init/steps';

/** The end of a sentence, or undefined if the file may be edited. */
export function reasonToLeave(file: string): string | undefined {
  if (isReadOnly(file)) return 'it is read-only.';
  if (relative('.', identify(file)).split(sep).includes('node_modules')) return 'it belongs to a package.';
  const sources = boltSourcesOf(file);
  return sources.length > 0
    ? `it is compiled from ${series(sources)}. Run \`rules-compile check --fix ${sources.join(' ')}\`.`
    : undefined;
}

/** The files that a hook compiles to it, in the project that it lies in or the one that we are in. */
function boltSourcesOf(file: string): string[] {
  const path = resolve(file);
  return [findFirebaseJson(resolve(path, '..')), findFirebaseJson()]
    .flatMap((found) => {
      try {
        const config = found === undefined ? undefined : new FirebaseConfig(found);
        const steps = config?.allHooks().flatMap((hook) => stepsOfHook(hook, config.folder)) ?? [];
        return (judge(steps, path).writer?.sources ?? [])
          .filter((source) => existsSync(source))
          .map((source) => relative('.', source));
      } catch (thrown) {
        // A firebase.json that cannot be read names no source.
        if (isFailure(thrown)) return [];
        throw thrown;
      }
    })
    .filter((source, at, all) => all.indexOf(source) === at);
}
