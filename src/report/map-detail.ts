// What the access map shows of one cell once it is chosen: its ways in, their source, and what they trust.

import { limitsOnlyValue } from '../access/audience';
import { leavesOf } from '../access/demands';
import type { Cell, Grid } from '../access/grid';
import { type Action, kindOf, type Way } from '../access/model';
import { Legend, Spelling } from '../access/spelling';
import { mayLeadElsewhere, type Trust, trustsOf, writingsOf } from '../access/trust';
import { wayInWords } from '../access/words';
import { LONGEST_LINE, linesOf } from '../diagnostics/lines';
import { contains, type Span } from '../diagnostics/source';
import { count } from '../diagnostics/wording';
import { type Site, showSite } from '../rules/site';
import { type Html, html, prose } from './html';

/** A link to a cell. */
export type LinkTo = (site: Site, action: Action, text: string) => Html;

const MOST_SHOWN = 12;

function listOf<Item>(items: readonly Item[], show: (item: Item) => Html): Html {
  const more = items.length > MOST_SHOWN && html`<li class="muted">and ${items.length - MOST_SHOWN} more</li>`;
  return html`<ul>${items.slice(0, MOST_SHOWN).map((item) => html`<li>${show(item)}</li>`)}${more}</ul>`;
}

/** The parts of one long line stand together. */
export function sourceLines(spans: readonly Span[]): Html {
  const lines = new Map<string, string[]>();
  for (const { file, line, text } of linesOf(spans))
    lines.set(`${file}:${line}`, [...(lines.get(`${file}:${line}`) ?? []), text]);
  return html`<div class="source">${Array.from(
    lines,
    ([place, parts]) => html`<div><span class="muted">${place}</span> <code>${parts.join(' … ')}</code></div>`,
  )}</div>`;
}

/** The statement that grants it, or the way's own part of a long one, and the other conditions that it must pass. */
function sourceOf({ grant, spans, demands }: Way, action: Action): Span[] {
  const statements = grant.node[kindOf(action)]?.origins ?? [];
  const used = statements.filter((statement) => spans.some((span) => contains(statement, span)));
  const shown = (used.length > 0 ? used : statements).flatMap((statement) => {
    const parts = spans.filter((span) => contains(statement, span));
    return statement.end - statement.start > LONGEST_LINE && parts.length > 0 ? parts : [statement];
  });
  const tests = demands.filter((demand) => !limitsOnlyValue(demand)).flatMap(leavesOf);
  return [...shown, ...tests.map(({ origin }) => origin).filter((test) => !shown.some((each) => contains(each, test)))];
}

export class Details {
  private readonly trusts = new Map<string, Html>();

  constructor(
    private readonly grid: Grid,
    private readonly linkTo: LinkTo,
  ) {}

  of(site: Site, action: Action, cell: Cell): Html {
    const legend = new Legend();
    const spelling = new Spelling(site, legend);
    const ways = listOf(cell.ways, (way) => {
      const from =
        way.grant !== site &&
        html` <span class="muted">from ${this.linkTo(way.grant, action, showSite(way.grant))}</span>`;
      return html`${prose(wayInWords(way, spelling, cell.isOpen))}${from}${sourceLines(sourceOf(way, action))}`;
    });
    const parts = [...new Set(cell.below.map(({ grant }) => grant))];
    const trusts = new Set(
      cell.ways
        .slice(0, MOST_SHOWN)
        .flatMap(trustsOf)
        .map((trust) => this.trusted(trust, site)),
    );
    return html`
      ${cell.who === 'nobody' && html`<p>Nobody. No request can do this.</p>`}
      ${cell.who === 'with-parent' && html`<p>Validation lets it come or go only when its parent does.</p>`}
      ${cell.ways.length > 0 && html`<h4>${count(cell.ways.length, 'way')} in</h4>${ways}`}
      ${legend.entries.size > 0 && html`<dl>${[...legend.entries].map(([name, meaning]) => html`<dt><code>${name}</code></dt><dd>${prose(meaning)}</dd>`)}</dl>`}
      ${parts.length > 0 && html`<h4>Part by part, as granted at</h4>${listOf(parts, (part) => this.linkTo(part, action, showSite(part)))}`}
      ${trusts.size > 0 && html`<h4>Stored data that it trusts</h4>${listOf([...trusts], (each) => each)}`}`;
  }

  private trusted(trust: Trust, site: Site): Html {
    const place = new Spelling(site).absolute().place(trust.address.keys);
    const title = trust.value === undefined ? place : `${place} = ${JSON.stringify(trust.value)}`;
    const known = this.trusts.get(title);
    if (known) return known;
    const links = writingsOf(trust, this.grid.model).map(({ site: at, change }) =>
      this.linkTo(at, change, `${change} ${showSite(at)}`),
    );
    const writers = links.slice(0, MOST_SHOWN).map((link, position) => html`${position > 0 && ', '}${link}`);
    const none = mayLeadElsewhere(trust)
      ? 'A key here is computed, and may lead to data that users can write.'
      : 'No rule lets a user write this for themselves.';
    const shown = html`<code>${title}</code><div class="muted">${links.length > 0 ? html`A user may change it by: ${writers}` : none}</div>`;
    this.trusts.set(title, shown);
    return shown;
  }
}
