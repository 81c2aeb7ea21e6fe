// Coverage as a page that marks the source, and as JSON.

import type { Source } from '../diagnostics/source';
import { count } from '../diagnostics/wording';
import { escapeHtml } from '../report/html';
import type { Mark } from '../simulate/coverage';
import type { HttpResponse } from './http';
import type { ServedRules } from './served-rules';

const STYLE = `
:root { color-scheme: light dark; font-family: system-ui, sans-serif }
body { margin: 2rem }
pre { line-height: 1.6; overflow-x: auto }
mark { color: inherit; border-radius: 3px }
.both { background: #2da44e44 }
.one { background: #d4a72c66; text-decoration: underline dotted }
.none { background: #e5534b66; text-decoration: underline wavy }
.line { display: inline-block; width: 4em; opacity: 0.6; user-select: none }`;

const LEGEND =
  '<p><mark class="both">Seen true and false</mark> <mark class="one">Seen one way</mark> <mark class="none">Never seen</mark></p>';

function markUp(text: string, mark: Mark | undefined): string {
  if (!mark) return escapeHtml(text);
  const kind = mark.wasTrue && mark.wasFalse ? 'both' : mark.wasTrue || mark.wasFalse ? 'one' : 'none';
  return `<mark class="${kind}" title="${mark.gap ?? 'was true and false'}">${escapeHtml(text)}</mark>`;
}

function listing(source: Source, marks: readonly Mark[]): string {
  // Where marks nest, the inner one shows.
  const markAt = new Array<Mark | undefined>(source.text.length).fill(undefined);
  const lengthOf = ({ span }: Mark): number => span.end - span.start;
  for (const mark of marks.toSorted((a, b) => lengthOf(b) - lengthOf(a)))
    markAt.fill(mark, mark.span.start, mark.span.end);
  const lines = Array.from(source.text.matchAll(/([^\r\n]*)(?:\r\n?|\n)|([^\r\n]+)/g), (line, number) => {
    const end = line.index + (line[1] ?? line[2] ?? '').length;
    let html = `<span class="line">${number + 1}</span>`;
    for (let from = line.index, to = from; from < end; from = to) {
      while (to < end && markAt[to] === markAt[from]) to++;
      html += markUp(source.text.slice(from, to), markAt[from]);
    }
    return html;
  });
  return `<h3>${escapeHtml(source.name)}</h3><pre>${lines.join('\n')}</pre>`;
}

function section({ coverage, ruleset }: ServedRules): string {
  const { seen, total, percent } = coverage.summary();
  const marks = coverage.marks();
  const sources = new Set([ruleset.root.origin.source, ...marks.map(({ span }) => span.source)]);
  const listings = Array.from(sources, (source) =>
    listing(
      source,
      marks.filter(({ span }) => span.source === source),
    ),
  );
  return `<h2>${Math.floor(percent * 10) / 10}% (${seen} of ${count(total, 'outcome')})</h2>${LEGEND}${listings.join('')}`;
}

export function coveragePage(rules: readonly ServedRules[]): HttpResponse {
  const sections = rules.map(section).join('') || '<p>No rules have been loaded.</p>';
  return {
    status: 200,
    body: `<!doctype html><html lang="en"><meta charset="utf-8"><title>Rules coverage</title><style>${STYLE}</style><h1>Rules coverage</h1>${sections}</html>`,
    headers: {
      'Content-Type': 'text/html; charset=utf-8',
      'Content-Security-Policy': "default-src 'none'; style-src 'unsafe-inline'",
    },
  };
}

export function coverageJson(rules: readonly ServedRules[]): unknown {
  const conditions = rules.flatMap(({ coverage }) =>
    coverage.marks().map(({ span, wasTrue, wasFalse }) => ({
      file: span.source.name,
      ...span.source.position(span.start),
      text: span.source.text.slice(span.start, span.end),
      wasTrue,
      wasFalse,
    })),
  );
  return { conditions };
}
