import { sourceOf } from '../../tags/variables/template.js';
import { importsOf, type Place } from '../../tags/vocabulary/place.js';
import {
  Control,
  Deferred,
  entriesOf,
  List,
  Node,
  Supplied,
  type Note,
  type Term,
} from '../../tags/vocabulary/term.js';
import { originsOf, outcomeOf } from '../core/load/origins.js';
import type { Locator } from '../core/parse/locator.js';
import { display } from '../core/platform/paths.js';
import type { Display } from './display.js';
import type { Step } from './explain.js';

/** Follows a key path down a traced pass, keeping what every layer has at each key, not only the one that wins. */
export class History {
  /** The last node on the path. It is not `term` once the path has gone inside a value from outside. */
  node: Term;
  private layers: Term[];
  /** Variables that stood for a mapping or list on the way. */
  private readonly passed: Deferred[] = [];

  constructor(
    public term: Term,
    private readonly locator: Locator,
    private readonly display: Display,
  ) {
    this.node = term;
    this.layers = [term];
  }

  enter(key: string, child: Term): void {
    this.term = child;
    if (!(child instanceof Node)) return;
    const origins = this.layers.flatMap((layer) => originsOf(layer, 'all'));
    const winner = originsOf(this.node, 'kept').at(-1);
    if (winner instanceof Deferred && !(child instanceof Supplied)) this.passed.push(winner);
    const mappings = origins.map((origin) => entriesOf(origin) ?? {});
    this.layers = [...mappings.filter((entries) => Object.hasOwn(entries, key)).map((entries) => entries[key]), child];
    this.node = child;
  }

  steps(): Step[] {
    const steps = [
      ...this.stepsOf(this.node, this.layers, new Set()),
      ...this.passed.flatMap((node) => this.variables(node)),
    ];
    return steps.length > 0 || !(this.node instanceof Node) ? steps : [this.step('set', this.node.place, 'sets it')];
  }

  private stepsOf(term: Term, layers: Term[], seen: Set<Term>): Step[] {
    const kept = originsOf(term, 'kept');
    const winner = kept.at(-1);
    if (!winner || seen.has(winner)) return [];
    seen.add(winner);

    const isReset = winner instanceof Control && winner.effect === 'reset';
    const set = isReset ? this.step('removed', winner.place, 'removes it') : this.layer('set', winner);
    const notes = notesOf(winner instanceof Supplied ? winner.supplier : winner);
    const joined = new Set(kept);
    const earlier = [...new Set(layers.flatMap((layer) => originsOf(layer, 'all')).reverse())].filter(
      (node) => node !== winner && !(node instanceof Supplied && node.place === winner.place),
    );
    return [
      set,
      ...this.imports(winner.place),
      // What a variable read has a history of its own.
      ...notes.flatMap((note) => [this.variable(note, winner), ...this.stepsOf(note.term, [note.term], seen)]),
      ...earlier.map((node) =>
        this.layer(joined.has(node) || isJoinedList(node, joined) ? 'joined' : 'replaced', node),
      ),
    ];
  }

  private layer(action: 'set' | 'joined' | 'replaced', node: Node): Step {
    const written = this.display.brief(node);
    const told = action === 'set' ? `sets ${written}` : `had ${written}, which is ${action}`;
    const { giver } = node.place.scope.source;
    return this.step(action, node.place, giver ? `${giver.name} ${told}` : told);
  }

  private imports(place: Place): Step[] {
    const sites = importsOf(place);
    return sites.map((site, index) => {
      const { file = '' } = (sites[index - 1] ?? place).scope.source;
      return this.step('import', site, `imports ${display(file)}`);
    });
  }

  private variables(node: Deferred): Step[] {
    return notesOf(node).map((note) => this.variable(note, node));
  }

  private variable({ variable, choice }: Note, { place }: Node): Step {
    const from = sourceOf(choice) ? choice.written : `the literal ${choice.written}`;
    if (choice === variable.choices[0])
      return this.step('variable', place, `${variable.written} is supplied by ${from}`);
    return this.step('fallback', place, `${variable.written} falls back to ${from}`);
  }

  private step(action: Step['action'], place: Place, message: string): Step {
    return { ...this.locator.position(place), action, message };
  }
}

/** The variables of a node, or of the text that it casts or imports. */
function notesOf(term: Term): Note[] {
  return term instanceof Deferred ? [...notesOf(term.content), ...(term.notes ?? [])] : [];
}

/** `!append` may join the list that a variable gives. */
function isJoinedList(node: Node, joined: Set<Node>): boolean {
  const term = node instanceof Deferred ? outcomeOf(node)?.term : undefined;
  return term instanceof List && originsOf(term, 'kept').some((part) => joined.has(part));
}
