import type { Reporter } from '../diagnostics/reporter';
import type { Input } from '../resolve/program';
import { parseJson, plainValue } from '../rules/json';
import { decode } from '../syntax/decode';

/** The value in a JSON file, however it was saved. Undefined, with an error, if there is none. */
export function readJson({ name, content }: Input, reporter: Reporter): unknown {
  const source = decode(name, content, reporter);
  const parsed = source && reporter.attempt(() => parseJson(source));
  return parsed && plainValue(parsed.value);
}
