// Diagnostics and quick fixes, in the words of the protocol.

import {
  type CodeAction,
  CodeActionKind,
  type Diagnostic,
  DiagnosticSeverity,
  type Range,
  type TextEdit,
} from 'vscode-languageserver';
import { editsTo, sourcesOf } from '../diagnostics/edits';
import { describeExample } from '../diagnostics/example';
import type { Fix, Problem } from '../diagnostics/problem';
import { fileAndLine } from '../diagnostics/source';
import type { AccessChecks } from './access-checks';
import { rangeOf } from './positions';
import type { Workspace } from './workspace';

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  advice: DiagnosticSeverity.Information,
} as const;

/** The problems of every program that has an open file, by the URI of the file that they are in. */
export function problemsByUri(workspace: Workspace, access: AccessChecks): Map<string, Problem[]> {
  const names = workspace.openNames();
  const found = new Map(names.map((name): [string, Problem[]] => [workspace.uriOf(name), []]));
  const all = workspace.openPrograms().flatMap((analysis) => [...analysis.problems, ...access.problemsOf(analysis)]);
  // Two programs may share a file.
  for (const problem of new Map(all.map((each) => [fileAndLine(each.span) + each.code, each])).values()) {
    const uri = workspace.uriOf(problem.span.source.name);
    const inFile = found.get(uri) ?? [];
    inFile.push(problem);
    found.set(uri, inFile);
  }
  return found;
}

export function toProtocol(
  { severity, code, span, message, help, notes = [], example }: Problem,
  workspace: Workspace,
): Diagnostic {
  return {
    range: rangeOf(span),
    severity: SEVERITIES[severity],
    code,
    source: 'rules-compile',
    message: [message, ...(example ? describeExample(example) : []).map((line) => `example: ${line}`), help].join('\n'),
    relatedInformation: notes.map((note) => ({
      message: note.message,
      location: { uri: workspace.uriOf(note.span.source.name), range: rangeOf(note.span) },
    })),
  };
}

function fixOf({ fix, replacement, span, replaces = span }: Problem): Fix | undefined {
  return replacement === undefined
    ? fix
    : { description: `Change to ${replacement}`, edits: [{ span: replaces, text: replacement }] };
}

export function quickFixes(uri: string, asked: Range, workspace: Workspace, access: AccessChecks): CodeAction[] {
  return (problemsByUri(workspace, access).get(uri) ?? []).flatMap((problem) => {
    const range = rangeOf(problem.span);
    const fix = fixOf(problem);
    if (!fix || range.end.line < asked.start.line || range.start.line > asked.end.line) return [];
    const changes = sourcesOf(fix.edits).map((source): [string, TextEdit[]] => [
      workspace.uriOf(source.name),
      editsTo(source, fix.edits).map(({ span, text }) => ({ range: rangeOf(span), newText: text })),
    ]);
    return [
      {
        title: fix.description,
        kind: CodeActionKind.QuickFix,
        isPreferred: true,
        diagnostics: [toProtocol(problem, workspace)],
        edit: { changes: Object.fromEntries(changes) },
      },
    ];
  });
}
