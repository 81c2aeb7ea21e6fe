// Diagnostics and quick fixes, in the words of the protocol.

import {
  type CodeAction,
  CodeActionKind,
  type Diagnostic,
  DiagnosticSeverity,
  type Range,
} from 'vscode-languageserver';
import type { Problem } from '../diagnostics/problem';
import { fileAndLine } from '../diagnostics/source';
import { rangeOf } from './positions';
import type { Workspace } from './workspace';

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  advice: DiagnosticSeverity.Information,
} as const;

/** The problems of every program that has an open file, by the URI of the file that they are in. */
export function problemsByUri(workspace: Workspace): Map<string, Problem[]> {
  const names = workspace.openNames();
  const found = new Map(names.map((name): [string, Problem[]] => [workspace.uriOf(name), []]));
  const all = [...new Set(names.flatMap((name) => workspace.programsOf(name)))].flatMap(
    (analysis) => analysis.problems,
  );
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
  { severity, code, span, message, help, notes = [] }: Problem,
  workspace: Workspace,
): Diagnostic {
  return {
    range: rangeOf(span),
    severity: SEVERITIES[severity],
    code,
    source: 'rules-compile',
    message: `${message}\n${help}`,
    relatedInformation: notes.map((note) => ({
      message: note.message,
      location: { uri: workspace.uriOf(note.span.source.name), range: rangeOf(note.span) },
    })),
  };
}

export function quickFixes(uri: string, asked: Range, workspace: Workspace): CodeAction[] {
  return (problemsByUri(workspace).get(uri) ?? []).flatMap((problem) => {
    const range = rangeOf(problem.span);
    const { replacement } = problem;
    if (replacement === undefined || range.end.line < asked.start.line || range.start.line > asked.end.line) return [];
    const target = problem.replaces ?? problem.span;
    const edit = {
      changes: { [workspace.uriOf(target.source.name)]: [{ range: rangeOf(target), newText: replacement }] },
    };
    return [
      {
        title: `Change to ${replacement}`,
        kind: CodeActionKind.QuickFix,
        isPreferred: true,
        diagnostics: [toProtocol(problem, workspace)],
        edit,
      },
    ];
  });
}
