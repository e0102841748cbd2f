import { autocompletion, completeFromList, ifNotIn } from '@codemirror/autocomplete';
import { javascript, javascriptLanguage } from '@codemirror/lang-javascript';
import { xml } from '@codemirror/lang-xml';
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { cobol } from '@codemirror/legacy-modes/mode/cobol';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { Compartment, EditorState, type Extension, type Line } from '@codemirror/state';
import { EditorView, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { minimalSetup } from 'codemirror';
import type { LayoutKind } from '../messages.js';

const SYNTAX: Record<LayoutKind, Extension> = {
  module: javascript({ typescript: true }),
  copybook: StreamLanguage.define(cobol),
  xml: xml(),
  table: [],
  header: [],
};

const NO_NAMES_IN = [
  'String',
  'TemplateString',
  'LineComment',
  'BlockComment',
  'VariableDefinition',
  'PropertyDefinition',
  'PropertyName',
  '.',
];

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
  '.cm-tooltip': { backgroundColor: 'var(--panel)', color: 'var(--ink)', border: '1px solid var(--rule)' },
  '.cm-cursor': { borderLeftColor: 'var(--ink)' },
  '.cm-selectionLayer .cm-selectionBackground': { background: 'var(--rule) !important' },
});

export class Editor {
  private readonly view: EditorView;
  private readonly syntax = new Compartment();
  private readonly extensions: Extension;
  private kind: LayoutKind | undefined;

  /** `names` are offered for completion. */
  constructor(parent: HTMLElement, names: readonly string[], onChange: (text: string) => void) {
    this.extensions = [
      minimalSetup,
      lineNumbers(),
      lintGutter(),
      autocompletion({ icons: false }),
      javascriptLanguage.data.of({ autocomplete: ifNotIn(NO_NAMES_IN, completeFromList(names)) }),
      EditorView.lineWrapping,
      THEME,
      syntaxHighlighting(COLOURS),
      this.syntax.of([]),
      EditorView.contentAttributes.of({ 'aria-label': 'The layout' }),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && onChange(String(state.doc))),
    ];
    this.view = new EditorView({ parent });
  }

  /** With a history of its own, so that undoing cannot bring in another file's text. */
  open(doc: string): void {
    this.view.setState(EditorState.create({ doc, extensions: this.extensions }));
    this.kind = undefined;
  }

  colourAs(kind: LayoutKind): void {
    if (kind !== this.kind) this.view.dispatch({ effects: this.syntax.reconfigure(SYNTAX[(this.kind = kind)]) });
  }

  private lineAt(number: number): Line {
    const { doc } = this.view.state;
    return doc.line(Math.max(1, Math.min(number, doc.lines)));
  }

  /** Without a line, nothing is marked. */
  mark(line: number | undefined, message: string): void {
    const { from, to } = this.lineAt(line ?? 1);
    this.view.dispatch(setDiagnostics(this.view.state, line ? [{ from, to, message, severity: 'error' }] : []));
  }

  goTo(line: number): void {
    this.view.dispatch({ selection: { anchor: this.lineAt(line).to }, scrollIntoView: true });
    this.view.focus();
  }
}
