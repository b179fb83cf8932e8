import { importsOf, type Place } from '../../tags/vocabulary/place.js';
import { sourceOf } from '../../tags/vocabulary/template.js';
import {
  Control,
  Deferred,
  entriesOf,
  List,
  Node,
  Supplied,
  type Term,
  type VariableTrace,
} from '../../tags/vocabulary/term.js';
import { originsOf, outcomeOf } from '../core/load/origins.js';
import type { Locator } from '../core/parse/locator.js';
import { display } from '../core/platform/paths.js';
import type { Display } from './display.js';
import type { Step } from './step.js';

/** Follows a key path down a traced pass, keeping what every layer has at each key, not only the one that wins. */
export class History {
  /** The last node on the path. It is not `term` once the path has gone inside a value from outside. */
  node: Term;
  private layers: Term[];
  /** The variables that supplied a mapping or list above the current key. */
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
    const traces = tracesOf(winner instanceof Supplied ? winner.supplier : winner);
    const joined = new Set(kept);
    const earlier = [...new Set(layers.flatMap((layer) => originsOf(layer, 'all')).reverse())].filter(
      (node) => node !== winner && !(node instanceof Supplied && node.place === winner.place),
    );
    return [
      set,
      ...this.imports(winner.place),
      // The value that a reference read has steps of its own, which follow the variable's step.
      ...traces.flatMap((trace) => [this.variable(trace, winner), ...this.stepsOf(trace.term, [trace.term], seen)]),
      ...earlier.map((node) =>
        this.layer(joined.has(node) || isJoinedList(node, joined) ? 'joined' : 'replaced', node),
      ),
    ];
  }

  private layer(action: 'set' | 'joined' | 'replaced', node: Node): Step {
    const written = this.display.brief(node);
    const description = action === 'set' ? `sets ${written}` : `had ${written}, which is ${action}`;
    const { setBy } = node.place.scope.source;
    return this.step(action, node.place, setBy ? `${setBy.name} ${description}` : description);
  }

  private imports(place: Place): Step[] {
    const importers = importsOf(place);
    return importers.map((importer, index) => {
      const { file = '' } = (importers[index - 1] ?? place).scope.source;
      return this.step('import', importer, `imports ${display(file)}`);
    });
  }

  private variables(node: Deferred): Step[] {
    return tracesOf(node).map((trace) => this.variable(trace, node));
  }

  private variable({ variable, choice }: VariableTrace, { place }: Node): Step {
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
function tracesOf(term: Term): VariableTrace[] {
  return term instanceof Deferred ? [...tracesOf(term.content), ...(term.traces ?? [])] : [];
}

/** Whether a node is a variable whose list a later `!append` joined. */
function isJoinedList(node: Node, joined: Set<Node>): boolean {
  const term = node instanceof Deferred ? outcomeOf(node)?.term : undefined;
  return term instanceof List && originsOf(term, 'kept').some((part) => joined.has(part));
}
