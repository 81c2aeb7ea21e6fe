// Which rules `check` examines, and which promises it holds them to.

import { withLints } from '../checks/run/lint';
import type { Problem } from '../diagnostics/problem';
import { inSourceOrder } from '../diagnostics/reporter';
import { fileAndLine, type Span } from '../diagnostics/source';
import { series } from '../diagnostics/wording';
import type { Workbench } from '../repair/repairer';
import type { Host, Input } from '../resolve/program';
import type { Promises } from '../rules/promise';
import { respeltRules, sharedPlaces } from '../rules/side-by-side';
import { grantsAnything, hasAccessRules, type RuleNode } from '../rules/tree';
import { diskHost, identify } from './files';
import { isJson, type LoadedRules, loadBoltRules, loadJsonRules } from './load-rules';

export interface Subject extends Pick<Workbench, 'mainFiles' | 'load'> {
  readonly file: string;
  readonly root: RuleNode;
}

export interface Subjects {
  readonly rules: readonly Subject[];
  /** Promises that have no rules to be about. */
  readonly stranded: Promises | undefined;
  /** Those that need no solver. */
  readonly problems: readonly Problem[];
  /** Sentences on what a count of proved promises does not cover. */
  readonly remarks: readonly string[];
}

type Loaded = LoadedRules & Omit<Subject, 'root'>;

function load(inputs: readonly [Input, ...Input[]], host: Host): Loaded {
  const again = (texts: ReadonlyMap<string, string>): LoadedRules => {
    const edited = ({ name, content }: Input): Input => ({ name, content: texts.get(name) ?? content });
    const read = (path: string): ReturnType<Host['read']> => texts.get(path) ?? host.read(path);
    return isJson(inputs[0])
      ? loadJsonRules(edited(inputs[0]))
      : loadBoltRules(inputs.map(edited), { advises: true }, { read, identify });
  };
  return { file: inputs[0].name, mainFiles: inputs.map(({ name }) => name), load: again, ...again(new Map()) };
}

/** The Bolt files are one program, and each JSON file stands alone. A program of promises alone is about the JSON. */
export function subjectsOf(inputs: readonly Input[], host: Host = diskHost): Subjects {
  const jsonInputs = inputs.filter(isJson);
  const [first, ...others] = inputs.filter((input) => !jsonInputs.includes(input));
  const bolt = first && load([first, ...others], host);
  const json = jsonInputs.map((input) => load([input], host));

  const promises = bolt?.root?.promises;
  const hasPromises = promises !== undefined && promises.placed.length > 0;
  // Rules that only say `false` are meant when they stand alone. Beside JSON they would prove any promise of nothing.
  const hasOwnRules = bolt?.root && (json.length > 0 ? grantsAnything : hasAccessRules)(bolt.root);
  const lent = hasPromises && !hasOwnRules ? promises : undefined;
  const withPromises = ({ root, ...loaded }: Loaded, held: Promises | undefined): Subjects['rules'] =>
    root ? [{ ...loaded, root: { ...root, promises: held } }] : [];
  const ofBolt = bolt && !(lent && json.length > 0) ? withPromises(bolt, lent ? undefined : promises) : [];
  const rules = [...ofBolt, ...json.flatMap((each) => withPromises(each, lent))];
  const isCovered = ({ root }: Loaded): boolean =>
    root !== undefined &&
    bolt?.root !== undefined &&
    (lent !== undefined || respeltRules(sharedPlaces(bolt.root, root)).length === 0);
  const leftOut = hasPromises ? json.filter((each) => !isCovered(each)).map(({ file }) => file) : [];
  return {
    rules,
    stranded: json.length === 0 ? lent : undefined,
    problems: inSourceOrder(
      [...(bolt ? [bolt] : []), ...json].flatMap(({ file, root, problems }) =>
        withLints(
          problems,
          rules.find((each) => each.file === file)?.root ?? (root && { ...root, promises: undefined }),
        ),
      ),
    ),
    remarks: [
      ...(leftOut.length > 0 ? [`The promises were not held against ${series(leftOut, 'or')}.`] : []),
      ...describeUnplaced(promises?.unplaced ?? []),
    ],
  };
}

function describeUnplaced(spans: readonly Span[]): string[] {
  const places = series(spans.map(fileAndLine));
  return spans.length > 0
    ? [`No path has the type of the ${spans.length > 1 ? 'promises' : 'promise'} at ${places}.`]
    : [];
}
