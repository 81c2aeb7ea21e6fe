// Turns pasted JSON rules into Bolt.

import { decompile } from '../decompile/decompile';
import { renderText } from '../diagnostics/render';
import { Reporter } from '../diagnostics/reporter';
import { readRules } from '../rules/read-rules';
import { decode } from '../syntax/decode';
import { looksLikeJson } from '../syntax/parse';

export function looksLikeRules(text: string): boolean {
  return looksLikeJson(text) && text.includes('"rules"');
}

export function boltFromJson(text: string): { readonly bolt: string } | { readonly errors: string } {
  const reporter = new Reporter();
  const source = decode('rules.json', text, reporter);
  const file = source && readRules(source, reporter);
  const root = file?.root;
  const bolt = root && reporter.attempt(() => decompile(root, file.comments));
  return bolt === undefined ? { errors: renderText(reporter.problems()) } : { bolt };
}
