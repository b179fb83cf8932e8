import { yaml } from '@codemirror/lang-yaml';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { EditorState } from '@codemirror/state';
import { basicSetup, EditorView } from 'codemirror';

/** One CodeMirror for several files. Each keeps its own undo history and marks. */
export class Editor {
  #states = new Map();
  #view;

  constructor(parent, files, onEdit) {
    const listener = EditorView.updateListener.of(({ state, docChanged }) => {
      this.#states.set(this.current, state);
      if (docChanged) onEdit();
    });
    for (const [name, doc] of Object.entries(files)) {
      const label = EditorView.contentAttributes.of({ 'aria-label': name });
      this.#states.set(
        name,
        EditorState.create({ doc, extensions: [basicSetup, yaml(), lintGutter(), label, listener] }),
      );
    }
    [this.current] = this.#states.keys();
    this.#view = new EditorView({ parent, state: this.#states.get(this.current) });
  }

  get files() {
    return Object.fromEntries([...this.#states].map(([name, { doc }]) => [name, doc.toString()]));
  }

  open(name) {
    this.current = name;
    this.#view.setState(this.#states.get(name));
  }

  goTo(position) {
    this.#view.dispatch({ selection: { anchor: rangeOf(position, this.#view.state).from }, scrollIntoView: true });
    this.#view.focus();
  }

  mark(name, problems) {
    const state = this.#states.get(name);
    const marks = setDiagnostics(
      state,
      problems.map((problem) => ({ ...rangeOf(problem, state), severity: problem.severity, message: problem.text })),
    );
    if (name === this.current) this.#view.dispatch(marks);
    else this.#states.set(name, state.update(marks).state);
  }
}

/** From a position to the end of its line. The text may have become shorter since the position was found. */
function rangeOf({ line = 1, column = 1 }, { doc }) {
  const { from, to } = doc.line(Math.min(line, doc.lines));
  return { from: Math.min(from + column - 1, to), to };
}
