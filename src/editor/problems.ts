// Diagnostics and quick fixes, in the words of the protocol.

import {
  type CodeAction,
  CodeActionKind,
  type Diagnostic,
  DiagnosticSeverity,
  type Range,
} from 'vscode-languageserver';
import { describeExample } from '../diagnostics/example';
import type { Problem } from '../diagnostics/problem';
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

export function quickFixes(uri: string, asked: Range, workspace: Workspace, access: AccessChecks): CodeAction[] {
  return (problemsByUri(workspace, access).get(uri) ?? []).flatMap((problem) => {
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
