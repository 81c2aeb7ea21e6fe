// The access map: the tree of places against the four actions, with the findings beside it.

import { AUDIENCES, audienceOf } from '../access/audience';
import type { Cell, Grid, Row } from '../access/grid';
import { ACTIONS, type Action } from '../access/model';
import { Legend, Spelling } from '../access/spelling';
import { wayInWords } from '../access/words';
import { describeExample } from '../diagnostics/example';
import type { Problem, Severity } from '../diagnostics/problem';
import { count } from '../diagnostics/wording';
import { type Site, showSite } from '../rules/site';
import type { RuleNode } from '../rules/tree';
import { cellOf } from './finding-cell';
import { Html, html, prose } from './html';
import { MAP_SCRIPT, MAP_STYLE } from './map-assets';
import { Details, type LinkTo, sourceLines } from './map-detail';

export interface MapContent {
  readonly grids: readonly { readonly file: string; readonly grid: Grid }[];
  readonly problems: readonly Problem[];
  /** What the run has to say of itself, such as its count of promises. */
  readonly summary?: string | undefined;
}

/** Each has a mark and a word, so that the map can be read without colour. The most open comes first. */
const LEVELS = {
  anyone: ['●', 'anyone'],
  'anyone-if': ['◕', 'anyone, if…'],
  user: ['◑', 'any user'],
  'user-if': ['◔', 'any user, if…'],
  some: ['○', 'some users'],
  parts: ['↓', 'in parts'],
  parent: ['↑', 'with parent'],
  nobody: ['–', 'nobody'],
} as const;

type Level = keyof typeof LEVELS;

const SEVERITIES: readonly Severity[] = ['error', 'warning', 'advice'];

function levelOf({ who, ways: [widest], isOpen }: Cell): Level {
  if (who === 'with-parent') return 'parent';
  if (!widest) return who === 'nobody' ? 'nobody' : 'parts';
  const audience = audienceOf(widest);
  if (audience === 'some users') return 'some';
  if (audience === 'anyone') return isOpen && widest.caller === 'anyone' && who === 'anyone' ? 'anyone' : 'anyone-if';
  return isOpen ? 'user' : 'user-if';
}

function badge(level: Level): Html {
  const [mark, word] = LEVELS[level];
  return html`<span class="mark" aria-hidden="true">${mark}</span> <span class="word">${word}</span>`;
}

/** One set of rules. A place that adds nothing to its parent has no row, and links lead to the nearest that has. */
class Tree {
  private readonly rows: Row[];
  private readonly positions: Map<object, number>;
  /** The numbers of the findings in each cell. */
  private readonly findings = new Map<string, number[]>();

  constructor(
    readonly file: string,
    private readonly grid: Grid,
    private readonly number: number,
  ) {
    const shown = new Set<Site>();
    for (const { site, repeatsParent } of grid.rows)
      for (let at = repeatsParent ? undefined : site; at && !shown.has(at); at = at.parent) shown.add(at);
    // Without a row, a named key would seem to fall under the wildcard beside it.
    const nodes = new Set<RuleNode | undefined>(Array.from(shown, ({ node }) => node));
    this.rows = grid.rows.filter(({ site }) => shown.has(site) || nodes.has(site.parent?.node.wildcard?.node));
    this.positions = new Map(this.rows.map(({ site }, position) => [site.node, position]));
  }

  /** Marks the finding in its cell, and gives a link to that. Undefined if it is about none here. */
  place(problem: Problem, finding: number): Html | undefined {
    const cell = cellOf(problem, this.grid);
    if (!cell) return undefined;
    const id = this.idOf(cell.site, cell.action);
    this.findings.set(id, [...(this.findings.get(id) ?? []), finding]);
    return this.linkTo(cell.site, cell.action, `${cell.action} ${showSite(cell.site)}`);
  }

  table(): Html {
    const rows = this.rows.map(({ site, cell }) => {
      const key = site.parent ? site.path.at(-1) : '/';
      return html`<tr><th scope="row" style="--depth:${site.path.length}" title="${showSite(site)}">${key}</th>${ACTIONS.map((action) => this.cell(site, action, cell(action)))}</tr>`;
    });
    return html`<table><caption>${this.file}</caption><thead><tr><th scope="col">place</th>${ACTIONS.map((action) => html`<th scope="col">${action}</th>`)}</tr></thead><tbody>${rows}</tbody></table>`;
  }

  details(): Html[] {
    const details = new Details(this.grid, this.linkTo);
    return this.rows.flatMap(({ site, cell }) =>
      ACTIONS.map((action) => {
        const id = this.idOf(site, action);
        const findings = (this.findings.get(id) ?? []).map(
          (number) => html` <a href="#finding-${number}" class="count">${number}</a>`,
        );
        return html`<section class="detail" id="${id}-detail" hidden><button type="button" data-cell="" aria-label="Close">×</button><h3>${action} <code>${showSite(site)}</code>${findings}</h3>${details.of(site, action, cell(action))}</section>`;
      }),
    );
  }

  private readonly linkTo: LinkTo = (site, action, text) => {
    const id = this.idOf(site, action);
    return html`<a href="#${id}" data-cell="${id}">${text}</a>`;
  };

  private idOf(site: Site, action: Action): string {
    const position = this.positions.get(site.node);
    return position === undefined && site.parent
      ? this.idOf(site.parent, action)
      : `cell-${this.number}-${position}-${action}`;
  }

  private cell(site: Site, action: Action, cell: Cell): Html {
    const id = this.idOf(site, action);
    const level = levelOf(cell);
    const [widest, another] = cell.ways;
    const isInherited = widest !== undefined && cell.ways.every(({ grant }) => grant !== site);
    const who =
      level === 'some' && widest && `${wayInWords(widest, new Spelling(site, new Legend()))}${another ? ', or …' : ''}`;
    const isWiderBelow =
      widest !== undefined &&
      cell.below.some((way) => AUDIENCES.indexOf(audienceOf(way)) < AUDIENCES.indexOf(audienceOf(widest)));
    const findings = (this.findings.get(id) ?? []).map(
      (number) => html`<span class="count" title="finding ${number}">${number}</span>`,
    );
    return html`<td class="${level}${isInherited && ' inherited'}"><button type="button" id="${id}" data-cell="${id}" aria-pressed="false">${badge(level)}${isWiderBelow && html`<span class="wider">↓ wider in parts</span>`}${who && html`<span class="who">${who.replaceAll('`', '')}</span>`}${findings}</button></td>`;
  }
}

function finding(problem: Problem, number: number, link: Html | undefined): Html {
  const { severity, code, message, span, notes = [], example, help } = problem;
  return html`<article class="finding ${severity}" id="finding-${number}">
    <h3><span class="count">${number}</span> ${severity} <code>${code}</code></h3>
    <p>${prose(message)}</p>
    ${link && html`<p>In the map: ${link}</p>`}
    ${sourceLines([span])}
    ${notes.map((note) => html`<p class="muted">${prose(note.message)}:</p>${sourceLines([note.span])}`)}
    ${example && html`<h4>Example</h4><ol>${describeExample(example).map((line) => html`<li><code>${line}</code></li>`)}</ol>`}
    <p class="muted">${prose(help)}</p>
  </article>`;
}

/** The map alone, for a page that has `MAP_STYLE` and `MAP_SCRIPT`. */
export function mapView({ grids, problems, summary }: MapContent): Html {
  const trees = grids.map(({ file, grid }, number) => new Tree(file, grid, number));
  const ranked = problems.toSorted((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
  const findings = ranked.map((problem, position) => {
    const link = trees.reduce<Html | undefined>((found, tree) => found ?? tree.place(problem, position + 1), undefined);
    return finding(problem, position + 1, link);
  });
  const key = Object.entries(LEVELS).map(([level, [mark, word]]) => html`<li class="${level}">${mark} ${word}</li>`);
  return html`<div class="access-map">
    <header>
      <h1>Who can do what</h1>
      <p><a href="#findings">${count(findings.length, 'finding')}</a>. ${summary} Choose a cell to see its ways in. Italics are granted further up.</p>
      <ul class="key">${key}</ul>
    </header>
    <main>${trees.length > 0 ? trees.map((tree) => tree.table()) : html`<p>There is no map, because the rules could not be checked.</p>`}</main>
    <aside>
      <div aria-live="polite">${trees.map((tree) => tree.details())}</div>
      <h2 id="findings">Findings</h2>
      ${findings.length > 0 ? findings : html`<p class="muted">None of the holes that <code>check</code> looks for. There may be others.</p>`}
    </aside>
  </div>`;
}

/** One page that needs nothing else. Its policy makes the browser refuse any use of the network. */
export function mapPage(content: MapContent): string {
  const policy = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";
  const page = html`<!doctype html><html lang="en"><head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <link rel="icon" href="data:,">
    <title>Who can do what: ${content.grids.map(({ file }) => file).join(', ')}</title>
    <style>body { margin: 0 } ${new Html(MAP_STYLE)}</style>
    </head><body>${mapView(content)}<script>${new Html(MAP_SCRIPT)}</script></body></html>`;
  return `${page.source}\n`;
}
