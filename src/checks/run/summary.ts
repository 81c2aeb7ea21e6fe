// The last line of `check`.

import type { Problem, Severity } from '../../diagnostics/problem';
import { fileAndLine } from '../../diagnostics/source';
import { count, series } from '../../diagnostics/wording';
import type { Promises } from '../../rules/promise';
import type { Review } from './review';

const MOST_NAMED = 3;

/** Promises beside rules that deny everything would all hold, and say nothing. */
export function withNoRulesToCheck({ placed }: Promises): Review {
  const problems = placed.slice(0, 1).map(
    ({ span }): Problem => ({
      severity: 'warning',
      code: 'unproved-promise',
      span,
      message: 'There are no read or write rules to hold the promises against, so none is proved.',
      help: `Name the rules too, as in \`rules-compile check rules.json ${span.source.name}\`.`,
    }),
  );
  return { problems, undecided: [], promises: new Map(placed.map(({ span }) => [fileAndLine(span), false])) };
}

/** `remarks` are sentences to put after the counts. */
export function summarise(
  findings: readonly Problem[],
  reviews: readonly Review[],
  remarks: readonly string[] = [],
): string {
  const verdicts = reviews.flatMap(({ promises }) => [...promises]);
  const stated = new Set(verdicts.map(([at]) => at)).size;
  const unproved = new Set(verdicts.flatMap(([at, isProved]) => (isProved ? [] : [at]))).size;
  const proved = stated > 0 ? `${stated - unproved} of ${count(stated, 'promise')} proved.` : undefined;
  return [countFindings(findings), proved, ...remarks, summariseUndecided(reviews)].filter(Boolean).join(' ');
}

function countFindings(findings: readonly Problem[]): string {
  const counted = (severity: Severity, noun: string, rest = ''): string[] => {
    const { length } = findings.filter((finding) => finding.severity === severity);
    return length > 0 ? [count(length, noun) + rest] : [];
  };
  const counts = [
    ...counted('error', 'error'),
    ...counted('warning', 'warning'),
    ...counted('advice', 'piece', ' of advice'),
  ];
  return counts.length > 0 ? `Found ${series(counts)}.` : 'No findings.';
}

export function countRepairs(findings: readonly Problem[]): string[] {
  const [sure, untried] = [
    findings.filter(({ fix }) => fix).length,
    findings.filter(({ mayHaveFix }) => mayHaveFix).length,
  ];
  const parts = [
    ...(sure > 0 ? [`repairs ${sure}`] : []),
    ...(untried > 0 ? [`may repair ${untried}${sure > 0 ? ' more' : ''}`] : []),
  ];
  return parts.length > 0 ? [`--fix ${series(parts)}.`] : [];
}

export function summariseUndecided(reviews: readonly Review[]): string | undefined {
  const open = new Set(
    reviews.flatMap(({ undecided }) => undecided).map(({ code, span }) => `${code} at ${fileAndLine(span)}`),
  );
  if (open.size === 0) return undefined;
  const shown = [...open].slice(0, MOST_NAMED);
  return `${count(open.size, 'question')} stayed undecided: ${shown.join(', ')}${open.size > shown.length ? ', ...' : '.'}`;
}
