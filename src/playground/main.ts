// Connects the parts of the page.

import { analyse, type Output } from './analysis';
import { element } from './elements';
import { EXAMPLES, requestOf } from './examples';
import { boltFromJson } from './from-json';
import { fragmentFor, readFragment, type Shared } from './link';
import { Panes } from './panes';
import { fillForm, readForm, showVerdict } from './request-form';
import { tryRequest, type Verdict } from './trial';

const PAUSE_MS = 150;
const NO_RULES: Verdict = { kind: 'invalid', text: 'Mend the errors in the Bolt to try a request.', conditions: [] };

const menu = element('examples', HTMLSelectElement);
const dialog = element('from-json', HTMLDialogElement);
const pasted = element('pasted', HTMLTextAreaElement);
const status = element('status', HTMLElement);

let output: Output | undefined;
let pending: number | undefined;

const panes = new Panes({
  edited() {
    output = undefined;
    menu.value = '';
    status.textContent = '';
    clearTimeout(pending);
    pending = window.setTimeout(compile, PAUSE_MS);
  },
  pastedRules: convert,
});

function compile(): void {
  clearTimeout(pending);
  pending = undefined;
  const analysis = analyse(panes.source);
  output = analysis.output;
  panes.show(analysis);
  judge(false);
}

/** Brings the page and its address up to date with what was just typed. */
function catchUp(): void {
  if (pending !== undefined) compile();
}

function judge(scrolls: boolean): void {
  catchUp();
  const fields = readForm();
  const verdict = output ? tryRequest(output.root, fields) : NO_RULES;
  showVerdict(verdict);
  panes.markDeciding(verdict, scrolls);
  // The address is always the link, so that reloading loses nothing.
  history.replaceState(null, '', fragmentFor(panes.source, fields));
}

function load({ source, fields }: Shared): void {
  panes.source = source;
  fillForm(fields);
  compile();
}

/** What comes next gets its own entry in the history, so that Back returns to the work that it replaces. */
function keepInHistory(): void {
  catchUp();
  history.pushState(null, '');
}

function loadExample(position: number): void {
  const example = EXAMPLES[position];
  if (!example) return;
  load({ source: example.source, fields: requestOf(example) });
  menu.value = String(position);
}

function convert(json: string): void {
  const result = boltFromJson(json);
  element('pasted-errors', HTMLElement).textContent = 'errors' in result ? result.errors : '';
  if ('errors' in result) {
    pasted.value = json;
    if (!dialog.open) dialog.showModal();
    return;
  }
  dialog.close();
  keepInHistory();
  load({ source: result.bolt, fields: {} });
  status.textContent = 'Converted to Bolt.';
}

async function copyLink(): Promise<void> {
  catchUp();
  try {
    await navigator.clipboard.writeText(location.href);
    status.textContent = 'Link copied.';
  } catch {
    status.textContent = 'Copy the link from the address bar.';
  }
}

function loadFromAddress(): void {
  const shared = readFragment(location.hash);
  if (shared) load(shared);
  else loadExample(0);
}

for (const group of new Set(EXAMPLES.map((example) => example.group))) {
  const options = Object.assign(document.createElement('optgroup'), { label: group });
  for (const [position, example] of EXAMPLES.entries())
    if (example.group === group) options.append(new Option(example.title, String(position)));
  menu.append(options);
}
menu.addEventListener('change', () => {
  keepInHistory();
  loadExample(Number(menu.value));
});
element('request', HTMLElement).addEventListener('input', () => judge(true));
element('open-json', HTMLElement).addEventListener('click', () => dialog.showModal());
element('convert', HTMLElement).addEventListener('click', () => convert(pasted.value));
element('cancel', HTMLElement).addEventListener('click', () => dialog.close());
element('copy-link', HTMLElement).addEventListener('click', copyLink);
addEventListener('hashchange', loadFromAddress);
loadFromAddress();
