// The two editors, and the list of problems under the Bolt.

import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { json } from '@codemirror/lang-json';
import { bracketMatching } from '@codemirror/language';
import { type Diagnostic, setDiagnostics } from '@codemirror/lint';
import { EditorState, type Extension } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import type { Problem } from '../diagnostics/problem';
import type { Analysis, Output } from './analysis';
import { element, make } from './elements';
import { looksLikeRules } from './from-json';
import { BOLT, COLOURS } from './highlighting';
import { Marks, reveal } from './marks';
import type { Verdict } from './trial';
import { WRAPPING } from './wrapping';

const MOST_PROBLEMS_LISTED = 50;

export interface PaneEvents {
  edited(): void;
  pastedRules(json: string): void;
}

function replaceText(view: EditorView, text: string): void {
  view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text } });
}

function diagnosticOf({ span, severity, message, help, code }: Problem): Diagnostic {
  return {
    from: span.start,
    to: span.end,
    severity: severity === 'advice' ? 'info' : severity,
    message: help ? `${message}\n${help}` : message,
    source: code,
  };
}

export class Panes {
  private readonly origins = new Marks();
  private readonly deciding = new Marks();
  private readonly pointed = new Marks();
  private readonly bolt: EditorView;
  private readonly json: EditorView;
  /** Undefined while the JSON is not that of the Bolt beside it. */
  private output: Output | undefined;
  private pointedLine: number | undefined;

  constructor(private readonly events: PaneEvents) {
    this.bolt = this.editor('bolt', 'Bolt source', [
      BOLT,
      history(),
      keymap.of(historyKeymap),
      bracketMatching(),
      this.origins.extension,
      this.deciding.extension,
      EditorView.updateListener.of(({ docChanged }) => {
        if (!docChanged) return;
        this.output = undefined;
        events.edited();
      }),
    ]);
    this.json = this.editor('json', 'JSON rules. Move through them to mark the Bolt behind each rule', [
      json(),
      EditorState.readOnly.of(true),
      this.pointed.extension,
      EditorView.updateListener.of(({ selectionSet, state }) => {
        if (selectionSet) this.pointAt(state.selection.main.head);
      }),
      EditorView.domEventHandlers({
        mousemove: ({ clientX: x, clientY: y }, view) => this.pointAt(view.posAtCoords({ x, y }) ?? undefined),
        mouseleave: () => this.pointAt(undefined),
        blur: () => this.pointAt(undefined),
      }),
    ]);
  }

  get source(): string {
    return this.bolt.state.doc.toString();
  }

  set source(text: string) {
    replaceText(this.bolt, text);
    this.bolt.scrollDOM.scrollTop = 0;
  }

  show({ problems, output }: Analysis): void {
    this.bolt.dispatch(setDiagnostics(this.bolt.state, problems.map(diagnosticOf)));
    element('problems', HTMLElement).replaceChildren(
      ...problems.slice(0, MOST_PROBLEMS_LISTED).map((problem) => this.listed(problem)),
    );
    this.output = output;
    this.pointAt(undefined);
    if (output && output.json !== this.json.state.doc.toString()) replaceText(this.json, output.json);
    element('json', HTMLElement).classList.toggle('stale', !output);
    element('json-hint', HTMLElement).textContent = output
      ? 'Point at a rule to see its Bolt'
      : 'Out of date: the Bolt has errors';
  }

  markDeciding({ kind, conditions }: Verdict, scrolls: boolean): void {
    this.deciding.show(this.bolt, conditions, `deciding ${kind}`);
    if (scrolls) reveal(this.bolt, conditions[0]);
  }

  /** Tab is left unbound, so that it always leads out of an editor. */
  private editor(id: string, label: string, extensions: Extension[]): EditorView {
    const paste = (event: ClipboardEvent): boolean => {
      const text = event.clipboardData?.getData('text/plain') ?? '';
      if (looksLikeRules(text)) this.events.pastedRules(text);
      return looksLikeRules(text);
    };
    return new EditorView({
      parent: element(id, HTMLElement),
      extensions: [
        lineNumbers(),
        COLOURS,
        WRAPPING,
        EditorView.contentAttributes.of({ 'aria-label': label }),
        EditorView.domEventHandlers({ paste }),
        keymap.of(defaultKeymap),
        extensions,
      ],
    });
  }

  private pointAt(offset: number | undefined): void {
    const line = offset === undefined ? undefined : this.json.state.doc.lineAt(offset);
    if (line?.number === this.pointedLine) return;
    this.pointedLine = line?.number;
    const origins = (line && this.output?.originsOfLine(line.number)) ?? [];
    const rule = line && origins.length > 0 ? [{ start: line.to - line.text.trimStart().length, end: line.to }] : [];
    this.pointed.show(this.json, rule, 'origin');
    this.origins.show(this.bolt, origins, 'origin');
    reveal(this.bolt, origins[0]);
  }

  private listed({ span, severity, message, help }: Problem): HTMLElement {
    const place = `${severity}, line ${span.source.position(span.start).line}`;
    const button = make('button', '', make('b', severity, place), ` ${message} `, make('span', 'muted', help ?? ''));
    button.addEventListener('click', () => {
      this.bolt.dispatch({
        selection: { anchor: Math.min(span.start, this.bolt.state.doc.length) },
        scrollIntoView: true,
      });
      this.bolt.focus();
    });
    return make('li', '', button);
  }
}
