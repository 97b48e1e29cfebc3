import { autocompletion } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { yaml } from '@codemirror/lang-yaml';
import { setDiagnostics, type Diagnostic } from '@codemirror/lint';
import type { ChangeSpec, Text } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { element } from '../dom.js';
import type { Failure } from '../solver/protocol.js';
import type { AppStore } from '../state/state.js';
import { completeProblem } from './completion.js';
import { look } from './look.js';

/** The pause in typing after which the problem is solved. */
const MILLISECONDS_OF_REST = 450;

/** The least change that turns one text into the other, so that the cursor and the scroll stay. */
function difference(before: string, after: string): ChangeSpec {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) };
}

function diagnosticsOf(doc: Text, failure: Failure | undefined): Diagnostic[] {
  if (!failure?.line || failure.line > doc.lines) return [];
  const { from, to, text } = doc.line(failure.line);
  return [
    {
      from: from + Math.max(0, text.search(/\S/)),
      to,
      severity: 'error',
      message: failure.message,
    },
  ];
}

export function editorPanel(store: AppStore): HTMLElement {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const commit = (): boolean => {
    clearTimeout(timer);
    store.update({ text: view.state.doc.toString() });
    return true;
  };
  const view = new EditorView({
    extensions: [
      lineNumbers(),
      history(),
      yaml(),
      look,
      autocompletion({ override: [completeProblem], icons: false }),
      // Tab is left alone, so that it still leads out of the editor.
      keymap.of([{ key: 'Mod-Enter', run: commit }, ...defaultKeymap, ...historyKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'The problem file' }),
      EditorView.domEventHandlers({ blur: () => void commit() }),
      EditorView.updateListener.of(({ docChanged }) => {
        if (!docChanged) return;
        clearTimeout(timer);
        timer = setTimeout(commit, MILLISECONDS_OF_REST);
      }),
    ],
  });

  store.watch(
    ({ text, openings }) => [text, openings],
    ({ text }) => {
      const present = view.state.doc.toString();
      if (text !== present) view.dispatch({ changes: difference(present, text) });
    },
  );
  store.watch(
    ({ solves }) => [solves[0]?.failure],
    ({ solves }) =>
      view.dispatch(setDiagnostics(view.state, diagnosticsOf(view.state.doc, solves[0]?.failure))),
  );
  return element(
    'section',
    { class: 'editor' },
    element('h2', {}, 'Problem file'),
    element('div', {}, view.dom),
  );
}
