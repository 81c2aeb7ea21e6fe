// The style and the script of the access map. Both keep to `.access-map`, so that another page can hold it.

/** Whatever has `data-cell` chooses that cell, or with an empty one closes the details. */
export const MAP_SCRIPT = `
function chooseCell(id) {
  for (const detail of document.querySelectorAll('.access-map .detail:not([hidden])')) detail.hidden = true;
  const last = document.querySelector('.access-map [aria-pressed="true"]');
  last?.setAttribute('aria-pressed', 'false');
  const cell = document.getElementById(id);
  if (!cell) return last?.focus({ preventScroll: true });
  cell.setAttribute('aria-pressed', 'true');
  document.getElementById(id + '-detail').hidden = false;
  document.querySelector('.access-map aside').scrollTop = 0;
  cell.focus({ preventScroll: true });
  cell.scrollIntoView({ block: 'nearest' });
}
document.addEventListener('click', (event) => {
  const chooser = event.target.closest('.access-map [data-cell]');
  if (!chooser) return;
  event.preventDefault();
  chooseCell(chooser.dataset.cell);
});
document.addEventListener('keydown', ({ key }) => key === 'Escape' && chooseCell(''));
`;

export const MAP_STYLE = `
.access-map {
  color-scheme: light dark;
  --page: light-dark(#f6f7f9, #0f1319);
  --pane: light-dark(#fff, #171c24);
  --line: light-dark(#d5d9e0, #323a47);
  --text: light-dark(#1d232c, #dfe4ec);
  --muted: light-dark(#56606e, #9aa5b5);
  --accent: light-dark(#1a5fd0, #79adff);
  --code: ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace;
  display: grid;
  grid-template: auto 1fr / minmax(0, 1fr) minmax(340px, 32%);
  gap: 0 20px;
  box-sizing: border-box;
  min-height: 100vh;
  padding: 0 0 0 20px;
  background: var(--page);
  color: var(--text);
  font: 14px / 1.45 system-ui, sans-serif;
  overflow-wrap: anywhere;

  * { box-sizing: border-box }
  h1 { margin: 16px 0 4px; font-size: 20px }
  h2 { margin: 16px 0 8px; font-size: 16px }
  h3 { margin: 0 0 6px; font-size: 14px }
  h4 { margin: 10px 0 4px; font-size: 12px; color: var(--muted) }
  p { margin: 6px 0 }
  a { color: var(--accent) }
  code { font: 12.5px var(--code) }
  ul, ol { margin: 0; padding-left: 18px }
  li + li { margin-top: 6px }
  dl { margin: 8px 0 0 }
  dd { margin: 0 0 4px 18px }
  .muted { color: var(--muted) }
  .source { margin: 4px 0; padding: 4px 8px; background: var(--page); border-radius: 4px; font-size: 12px }
  .count {
    display: inline-block; flex: none; min-width: 18px; padding: 0 4px; border-radius: 9px; text-align: center;
    background: var(--text); color: var(--pane); font: bold 11px / 18px system-ui, sans-serif; text-decoration: none;
  }

  .anyone { background: light-dark(#b8202d, #c0323e); color: #fff; font-weight: bold }
  .anyone-if { background: light-dark(#fbd5d5, #5a2329) }
  .user { background: light-dark(#f5b342, #d99a2b); color: #1d232c; font-weight: bold }
  .user-if { background: light-dark(#fdecc3, #4d3c17) }
  .some { background: light-dark(#dcebfa, #1b3149) }
  .parts, .parent, .nobody { background: var(--pane); color: var(--muted) }
  .inherited { font-style: italic }
  .key { display: flex; flex-wrap: wrap; gap: 4px; margin: 8px 0; padding: 0; list-style: none; font-size: 12px }
  .key li { margin: 0; padding: 1px 8px; border: 1px solid var(--line); border-radius: 4px }

  main { grid-row: 2; padding-bottom: 20px }
  table { width: 100%; margin-bottom: 16px; border-collapse: collapse; table-layout: fixed }
  caption { padding: 6px 0; text-align: left; font: bold 13px var(--code) }
  th, td { padding: 0; border: 1px solid var(--line); text-align: left }
  thead th { position: sticky; top: 0; z-index: 1; padding: 4px 8px; background: var(--page) }
  thead th:first-child { width: 26% }
  tbody th { padding: 3px 4px 3px calc(8px + var(--depth) * 12px); background: var(--pane); font: 12.5px var(--code) }
  td button {
    display: flex; align-items: center; gap: 5px; width: 100%; min-height: 26px; padding: 2px 6px; border: 0;
    background: none; color: inherit; font: inherit; font-size: 12.5px; text-align: left; cursor: pointer; scroll-margin: 40px;
  }
  td .mark { font-style: normal }
  td .count { margin-left: auto }
  td .count + .count { margin-left: 0 }
  .who { overflow: hidden; white-space: nowrap; text-overflow: ellipsis }
  .wider { flex: none; font-size: 11px; font-weight: bold }
  .word:has(~ .who) { display: none }
  td button:hover { outline: 1px solid var(--text); outline-offset: -1px }
  td button[aria-pressed="true"], td button:focus-visible { outline: 3px solid var(--accent); outline-offset: -1px; position: relative }

  aside {
    grid-area: 1 / 2 / 3; position: sticky; top: 0; height: 100vh; overflow-y: auto; padding: 0 16px 16px;
    border-left: 1px solid var(--line);
  }
  .detail, .finding { margin: 12px 0; padding: 12px; border: 1px solid var(--line); border-radius: 6px; background: var(--pane) }
  .detail { border: 2px solid var(--accent) }
  .detail > button { float: right; padding: 0 6px; border: 0; background: none; color: inherit; font-size: 20px; line-height: 1; cursor: pointer }
  .finding { border-left: 4px solid var(--muted) }
  .finding.error { border-left-color: light-dark(#b8202d, #ff8f8f) }
  .finding.warning { border-left-color: light-dark(#c98500, #e8bb5d) }
  .finding:target { outline: 2px solid var(--accent) }
}

@media (max-width: 900px) {
  .access-map {
    display: block;
    padding: 1px 8px 50vh;

    aside { position: static; height: auto; padding: 0; border: 0 }
    .detail { position: fixed; inset: auto 0 0; z-index: 2; max-height: 50vh; margin: 0; overflow-y: auto; border-radius: 10px 10px 0 0 }
    thead th { padding: 4px; font-size: 12px; white-space: nowrap }
    thead th:first-child { width: 28% }
    td .count { margin-left: 3px }
    tbody th { padding-left: calc(4px + var(--depth) * 6px); font-size: 11.5px }
    td button { display: block; padding: 2px 3px; font-size: 11px; line-height: 1.2; overflow-wrap: normal; scroll-margin-bottom: 52vh }
    .who { display: none }
    .wider { display: block }
    .word:has(~ .who) { display: inline }
  }
}
`;
