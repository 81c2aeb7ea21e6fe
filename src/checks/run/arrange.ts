// Makes one finding of all the problems with one cause, and puts the worst first.

import type { Note, Problem } from '../../diagnostics/problem';
import { sameSpan } from '../../diagnostics/source';

const SEVERITIES = ['error', 'warning', 'advice'];

/** Problems that are as bad as each other stay in the order of their files, and of their places in those. */
export function arrange(problems: readonly Problem[]): Problem[] {
  return byCause(problems).map(asOne);
}

/** The problems of each finding. */
export function byCause(problems: readonly Problem[]): [Problem, ...Problem[]][] {
  const sources = [...new Set(problems.map(({ span }) => span.source))];
  const ranked = problems.toSorted(
    (a, b) =>
      SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) ||
      (b.harm ?? 0) - (a.harm ?? 0) ||
      sources.indexOf(a.span.source) - sources.indexOf(b.span.source) ||
      a.span.start - b.span.start,
  );
  const groups = new Map<Problem | string, [Problem, ...Problem[]]>();
  for (const problem of ranked) {
    const { code, severity, cause, span } = problem;
    const name = cause === undefined ? problem : [code, severity, span.source.name, cause].join('\n');
    const group = groups.get(name);
    if (group) group.push(problem);
    else groups.set(name, [problem]);
  }
  return [...groups.values()];
}

function asOne([first, ...others]: readonly [Problem, ...Problem[]]): Problem {
  const notes: Note[] = [...(first.notes ?? [])];
  const add = (note: Note): void => {
    if (!notes.some(({ span, message }) => sameSpan(span, note.span) && message === note.message)) notes.push(note);
  };
  for (const { span, message, notes: own = [] } of others) {
    add({ span, message: message === first.message ? 'and here' : message });
    own.forEach(add);
  }
  return { ...first, notes };
}
