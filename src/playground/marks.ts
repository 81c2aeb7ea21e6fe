// Stretches of an editor's text that are marked for one purpose.

import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView } from '@codemirror/view';
import type { Span } from '../diagnostics/source';

export class Marks {
  private readonly replace = StateEffect.define<DecorationSet>();

  /** An edit clears the marks, since they were worked out for the text before it. */
  readonly extension = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (marks, { effects, docChanged }) =>
      effects.reduce(
        (kept, effect) => (effect.is(this.replace) ? effect.value : kept),
        docChanged ? Decoration.none : marks,
      ),
    provide: (field) => EditorView.decorations.from(field),
  });

  show(view: EditorView, spans: readonly Pick<Span, 'start' | 'end'>[], className: string): void {
    const mark = Decoration.mark({ class: className });
    const ranges: { from: number; to: number }[] = [];
    for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
      const last = ranges.at(-1);
      if (last && start <= last.to) last.to = Math.max(last.to, end);
      else if (start < end) ranges.push({ from: start, to: end });
    }
    view.dispatch({ effects: this.replace.of(Decoration.set(ranges.map(({ from, to }) => mark.range(from, to)))) });
  }
}

/** Scrolls the editor alone. Where the panes are stacked, moving the page would pull it from under the pointer. */
export function reveal(view: EditorView, span: Span | undefined): void {
  if (!span) return;
  const { top, bottom } = view.lineBlockAt(span.start);
  const { scrollDOM } = view;
  if (top < scrollDOM.scrollTop || bottom > scrollDOM.scrollTop + scrollDOM.clientHeight)
    scrollDOM.scrollTop = top - scrollDOM.clientHeight / 3;
}
