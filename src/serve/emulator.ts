// All the databases of one server, and the rules and data that each starts with.

import { printable } from '../diagnostics/terminal';
import { compareRules, type Difference } from '../rules/compare';
import type { RuleNode } from '../rules/tree';
import { InvalidRequest } from '../simulate/input';
import type { DataNode } from '../simulate/store';
import { type DenialLog, Namespace } from './namespace';
import { OPEN_RULES, readUploadedRules, ServedRules } from './served-rules';

const LONGEST_NAME = 256;

/** The compiler's JSON leaves out the rules that say only what Firebase assumes without them. */
function differsBeyondDefaults({ at, first, second }: Difference): boolean {
  const assumed = at.endsWith('/.validate') ? 'true' : 'false';
  return (first ?? assumed) !== (second ?? assumed);
}

export interface EmulatorSettings {
  /** Without any, a database is open until a client uploads its rules. */
  readonly rules: RuleNode | undefined;
  readonly data: DataNode | undefined;
  /** Takes whole lines. Without it, no denial is explained. */
  readonly log: ((text: string) => void) | undefined;
}

export class Emulator {
  private readonly namespaces = new Map<string, Namespace>();
  /** By their text, so that coverage adds up over the files of a suite. */
  private readonly uploads = new Map<string, ServedRules>();
  private given: ServedRules | undefined;

  constructor(private readonly settings: EmulatorSettings) {
    this.given = settings.rules && new ServedRules(settings.rules);
  }

  namespace(name: string): Namespace {
    const known = this.namespaces.get(name);
    if (known) return known;
    if (name.length > LONGEST_NAME) throw new InvalidRequest(`A namespace has at most ${LONGEST_NAME} characters.`);
    const namespace = new Namespace(this.given ?? OPEN_RULES, this.settings.data, this.logDenial);
    this.namespaces.set(name, namespace);
    return namespace;
  }

  /** The server's own rules, or without any, each set that was uploaded. */
  testedRules(): ServedRules[] {
    return this.given ? [this.given] : [...this.uploads.values()];
  }

  /** A database to which a client gave other rules keeps those. */
  reload(root: RuleNode): void {
    const [before, after] = [this.given ?? OPEN_RULES, new ServedRules(root)];
    this.given = after;
    this.uploads.clear();
    for (const namespace of this.namespaces.values())
      if (namespace.rules === before) namespace.replaceRules(after, undefined);
  }

  upload(namespace: Namespace, text: string): void {
    const rules = this.uploads.get(text) ?? this.recognise(readUploadedRules(text));
    this.uploads.set(text, rules);
    namespace.replaceRules(rules, text);
  }

  /** Clients' text must not pass for a line of its own, or for a terminal's escape. */
  note(line: string): void {
    this.settings.log?.(`${printable(line)}\n`);
  }

  /** The JSON that the server's rules compile to is those rules, with their Bolt lines and their coverage. */
  private recognise(root: RuleNode): ServedRules {
    if (!this.given) return new ServedRules(root);
    const { root: ours } = this.given.ruleset;
    const difference = compareRules(ours, root).find(differsBeyondDefaults);
    if (!difference) return this.given;
    this.note(
      `A client uploaded rules that differ from ${ours.origin.source.name} at ${difference.at}. Its database now uses those.`,
    );
    return new ServedRules(root);
  }

  private readonly logDenial: DenialLog = (result, occasion) => {
    if (!this.settings.log) return;
    const lines = [...(occasion ? [occasion] : []), ...result.info.split('\n')];
    this.settings.log(`${lines.map(printable).join('\n')}\n`);
  };
}
