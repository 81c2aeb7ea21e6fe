// Problems as a SARIF 2.1.0 log, which code scanning services read.

import { isAbsolute, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CHECKS } from '../checks/registry';
import { locate } from '../diagnostics/diagnostic';
import { editsTo, sourcesOf } from '../diagnostics/edits';
import { describeExample } from '../diagnostics/example';
import type { Fix, Problem } from '../diagnostics/problem';
import type { Span } from '../diagnostics/source';

/** Filled in by the build. */
declare const PACKAGE_VERSION: string;

const LEVELS = { error: 'error', warning: 'warning', advice: 'note' } as const;

/** What the run has to say of itself. An error means that some checks did not run. */
export interface Notice {
  readonly level: 'error' | 'note';
  readonly text: string;
}

/** Square brackets would begin a link, and braces a placeholder. */
function messageOf(text: string): { text: string } {
  return { text: text.replace(/\[([^[\]]*)\](?=\()/g, '\\[$1\\]').replace(/\{\d+\}/g, '{$&}') };
}

function placeOf(span: Span): { artifactLocation: { uri: string }; region: object } {
  const { file, line, column, endLine, endColumn } = locate(span);
  const uri = isAbsolute(file) ? pathToFileURL(file).href : file.split(sep).map(encodeURIComponent).join('/');
  return { artifactLocation: { uri }, region: { startLine: line, startColumn: column, endLine, endColumn } };
}

function locationOf(span: Span): object {
  return { physicalLocation: placeOf(span) };
}

function fixOf({ description, edits }: Fix): object {
  const artifactChanges = sourcesOf(edits).map((source) => ({
    artifactLocation: placeOf(source.span(0)).artifactLocation,
    replacements: editsTo(source, edits).map(({ span, text }) => ({
      deletedRegion: placeOf(span).region,
      insertedContent: { text },
    })),
  }));
  return { description: messageOf(description), artifactChanges };
}

export function renderSarif(problems: readonly Problem[], notice?: Notice): string {
  const codes = [...new Set(problems.map(({ code }) => code))];
  const rules = codes.map((id) => ({
    id,
    shortDescription: { text: CHECKS.find(({ code }) => code === id)?.summary ?? id },
    help: {
      text: `Each result ends with its own help. See "${id}" in docs/diagnostics.md of the rules-compile package.`,
    },
  }));
  const results = problems.map(({ code, severity, message, help, span, notes = [], example, fix }) => {
    const shown = example ? describeExample(example).map((line) => `example: ${line}`) : [];
    return {
      ruleId: code,
      ruleIndex: codes.indexOf(code),
      level: LEVELS[severity],
      message: messageOf([message, ...shown, `help: ${help}`].join('\n')),
      locations: [locationOf(span)],
      relatedLocations: notes.map((note, id) => ({ id, message: messageOf(note.message), ...locationOf(note.span) })),
      ...(fix && { fixes: [fixOf(fix)] }),
      properties: { help, example },
    };
  });
  const invocation = {
    executionSuccessful: notice?.level !== 'error',
    toolExecutionNotifications: notice ? [{ level: notice.level, message: messageOf(notice.text) }] : [],
  };
  const run = {
    tool: { driver: { name: 'rules-compile', version: PACKAGE_VERSION, rules } },
    invocations: [invocation],
    columnKind: 'utf16CodeUnits',
    results,
  };
  const $schema = 'https://json.schemastore.org/sarif-2.1.0.json';
  return `${JSON.stringify({ $schema, version: '2.1.0', runs: [run] }, null, 2)}\n`;
}
