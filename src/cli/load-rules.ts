// Makes a rule tree from a file of either Bolt or JSON.

import type { Problem } from '../diagnostics/problem';
import { Reporter } from '../diagnostics/reporter';
import type { Span } from '../diagnostics/source';
import { type CompileSettings, compileProgram } from '../generate/compile-program';
import type { Host, Input } from '../resolve/program';
import { readRules } from '../rules/read-rules';
import type { RuleNode } from '../rules/tree';
import { decode } from '../syntax/decode';
import { looksLikeJson } from '../syntax/parse';
import { diskHost } from './files';

export interface LoadedRules {
  /** Undefined if there were errors. */
  readonly root: RuleNode | undefined;
  readonly problems: readonly Problem[];
}

export function isJson({ name, content }: Input): boolean {
  if (/\.(json|bolt)$/i.test(name)) return /json$/i.test(name);
  return looksLikeJson(decode(name, content, new Reporter())?.text ?? '');
}

export function loadJsonRules({ name, content }: Input): LoadedRules & { readonly comments: readonly Span[] } {
  const reporter = new Reporter();
  const source = decode(name, content, reporter);
  const file = source && readRules(source, reporter);
  return { root: file?.root, comments: file?.comments ?? [], problems: reporter.problems() };
}

export function loadBoltRules(
  inputs: readonly Input[],
  settings?: CompileSettings,
  host: Host = diskHost,
): LoadedRules {
  const { rules, problems } = compileProgram(inputs, host, settings);
  return { root: rules, problems };
}

export function loadRules(input: Input): LoadedRules {
  return isJson(input) ? loadJsonRules(input) : loadBoltRules([input]);
}
