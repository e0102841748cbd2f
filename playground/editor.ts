import { javascript } from '@codemirror/lang-javascript';
import { xml } from '@codemirror/lang-xml';
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { cobol } from '@codemirror/legacy-modes/mode/cobol';
import { Compartment, EditorState, type Extension } from '@codemirror/state';
import { EditorView, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { minimalSetup } from 'codemirror';
import { type Language, languageOf } from './language.js';

const SYNTAX: Record<Language, Extension> = {
  JavaScript: javascript(),
  'COBOL copybook': StreamLanguage.define(cobol),
  'XML layout': xml(),
};

// The colours are the page's variables, so the editor follows light and dark with it.
const COLOURS = HighlightStyle.define([
  { tag: [tags.keyword, tags.tagName], color: 'var(--keyword)' },
  { tag: [tags.string, tags.attributeValue], color: 'var(--string)' },
  { tag: [tags.number, tags.bool], color: 'var(--number)' },
  { tag: tags.function(tags.variableName), color: 'var(--accent)' },
  { tag: tags.comment, color: 'var(--faint)' },
]);
const THEME = EditorView.theme({
  '&': { height: '100%', backgroundColor: 'var(--paper)' },
  '.cm-gutters': { backgroundColor: 'var(--paper)', color: 'var(--faint)', border: 'none' },
  '.cm-cursor': { borderLeftColor: 'var(--ink)' },
  '.cm-selectionLayer .cm-selectionBackground': { background: 'var(--rule) !important' },
});

export class Editor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, onChange: () => void) {
    const syntax = new Compartment();
    const extensions = [
      minimalSetup,
      lineNumbers(),
      EditorView.lineWrapping,
      THEME,
      syntaxHighlighting(COLOURS),
      syntax.of(SYNTAX.JavaScript),
      EditorState.transactionExtender.of(({ docChanged, newDoc }) =>
        docChanged ? { effects: syntax.reconfigure(SYNTAX[languageOf(String(newDoc))]) } : null,
      ),
      EditorView.contentAttributes.of({ 'aria-label': 'The layout' }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
    ];
    this.view = new EditorView({ parent, extensions });
  }

  get text(): string {
    return String(this.view.state.doc);
  }

  set text(insert: string) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
  }
}
