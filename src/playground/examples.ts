// The menu of samples and recipes, each with a request from its tests.

import { Reporter } from '../diagnostics/reporter';
import { Source } from '../diagnostics/source';
import { plainValue } from '../rules/json';
import { isRecord } from '../simulate/input';
import { readTestFile } from '../simulate/test-file';
import type { Fields } from './trial';

export interface Example {
  readonly group: string;
  readonly title: string;
  readonly source: string;
  readonly tests: string;
}

/** Filled in by the build. */
declare const PLAYGROUND_EXAMPLES: readonly Example[];

export const EXAMPLES = PLAYGROUND_EXAMPLES;

function shown(value: unknown): string {
  return value === undefined ? '' : JSON.stringify(value, null, 2);
}

/** A write shows more than a read. A scenario's later steps need its earlier ones, so only the first will do. */
export function requestOf({ tests }: Example): Partial<Fields> {
  const file = readTestFile(new Source('tests', tests), new Reporter());
  const requests = [...(file?.tests ?? []), ...(file?.scenarios ?? []).flatMap(({ steps }) => steps.slice(0, 1))];
  const chosen = requests.find(({ data, shouldAllow }) => data && shouldAllow) ?? requests[0];
  if (!chosen) return {};
  const { auth, operation, path, data, query } = chosen;
  const uid = isRecord(auth) && Object.keys(auth).length === 1 ? auth.uid : undefined;
  return {
    caller: typeof uid === 'string' ? uid : auth ? JSON.stringify(auth) : '',
    operation,
    path: path.replace(/^\/*/, '/'),
    value: shown(data),
    query: shown(query),
    data: shown(file?.root && plainValue(file.root)),
  };
}
