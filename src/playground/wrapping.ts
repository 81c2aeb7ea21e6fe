// Long lines wrap under their own indentation, so that the nesting stays visible.

import type { Extension } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView } from '@codemirror/view';

const DEEPEST_MARGIN = 16;

function margins({ state: { doc }, viewport }: EditorView): DecorationSet {
  const [first, last] = [doc.lineAt(viewport.from).number, doc.lineAt(viewport.to).number];
  return Decoration.set(
    Array.from({ length: last - first + 1 }, (_, offset) => {
      const { from, text } = doc.line(first + offset);
      const margin = Math.min(text.length - text.trimStart().length + 2, DEEPEST_MARGIN);
      const style = `padding-left: ${margin + 1}ch; text-indent: -${margin}ch`;
      return Decoration.line({ attributes: { style } }).range(from);
    }),
  );
}

export const WRAPPING: Extension = [EditorView.lineWrapping, EditorView.decorations.of(margins)];
