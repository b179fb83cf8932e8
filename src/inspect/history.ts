import { Secret } from '../../tags/import/secret.js';
import { OptionalLayer } from '../../tags/merge/layers.js';
import { env } from '../../tags/variables/env.js';
import { importsOf, type Place } from '../../tags/vocabulary/place.js';
import { sourceOf, type Reference } from '../../tags/vocabulary/template.js';
import {
  ABSENT,
  Control,
  Deferred,
  entriesOf,
  List,
  mayBeLeftOut,
  Node,
  Supplied,
  type Term,
  type VariableTrace,
} from '../../tags/vocabulary/term.js';
import { originsOf, outcomeOf } from '../core/load/origins.js';
import type { Locator } from '../core/parse/locator.js';
import { display } from '../core/platform/paths.js';
import type { Dotenv } from '../core/resolve/dotenv.js';
import { Display } from './display.js';
import { writtenName } from './operands.js';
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
    private readonly dotenv?: Dotenv,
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

    const setter = setterOf(winner);
    const traces = tracesOf(setter);
    const joined = new Set(kept);
    const others = [...new Set(layers.flatMap((layer) => originsOf(layer, 'all')).reverse())].filter(
      (node) => node !== winner && setterOf(node) !== setter,
    );
    return [
      this.lastLayer(setter),
      ...this.imports(setter.place),
      ...traces.flatMap((trace) => [
        ...this.variable(trace, traces, setter.place),
        // What a reference read has steps of its own. Those of `secret(path)` would only show the path.
        ...(trace.term instanceof Secret ? [] : this.stepsOf(trace.term, [trace.term], seen)),
      ]),
      ...others.map((node) => {
        if (joined.has(node) || isJoinedList(node, joined)) return this.otherLayer('joined', node, 'is joined');
        if (isLeftOut(node)) return this.otherLayer('fallback', node, 'is left out, as it falls back to undefined');
        const unless = winner instanceof OptionalLayer ? ', unless the variable falls back to undefined' : '';
        return this.otherLayer('replaced', node, `is replaced${unless}`);
      }),
    ];
  }

  private lastLayer(node: Node): Step {
    if (node instanceof Control && node.effect === 'reset') return this.layer('removed', node, 'removes it');
    return this.layer('set', node, `sets ${this.display.brief(node)}`);
  }

  private otherLayer(action: Step['action'], node: Node, fate: string): Step {
    const setter = setterOf(node);
    return this.layer(action, setter, `had ${this.display.brief(setter)}, which ${fate}`);
  }

  private layer(action: Step['action'], { place }: Node, description: string): Step {
    const { setBy } = place.scope.source;
    return this.step(action, place, setBy ? `${setBy.name} ${description}` : description);
  }

  private imports(place: Place): Step[] {
    const importers = importsOf(place);
    return importers.map((importer, index) => {
      const { file = '' } = (importers[index - 1] ?? place).scope.source;
      return this.step('import', importer, `imports ${display(file)}`);
    });
  }

  private variables(node: Deferred): Step[] {
    return tracesOf(node).flatMap((trace, _, traces) => this.variable(trace, traces, node.place));
  }

  /** `traces` are all those of the same text, among which are the variables that a name was built from. */
  private variable({ variable, choice }: VariableTrace, traces: VariableTrace[], place: Place): Step[] {
    const from = sourceOf(choice) ? choice.written : `the literal ${choice.written}`;
    const isFirst = choice === variable.choices[0];
    const message = `${variable.written} ${isFirst ? 'is supplied by' : 'falls back to'} ${from}`;
    const step = this.step(isFirst ? 'variable' : 'fallback', place, message);
    if (!('source' in choice) || choice.source !== env) return [step];

    const entry = this.dotenv?.entryOf(nameOf(choice, traces));
    if (!entry) return [{ ...step, message: `${message}, from the real environment` }];
    const { file, line } = entry;
    return [step, { file, line, column: 1, action: 'variable', message: `sets ${writtenName(choice)}` }];
  }

  private step(action: Step['action'], place: Place, message: string): Step {
    return { ...this.locator.position(place), action, message };
  }
}

/** The node to name for a value: the override or variable that supplied it, or the layer that may be left out. */
function setterOf(node: Node): Node {
  if (node instanceof OptionalLayer) return setterOf(originsOf(node.layer, 'kept').at(-1) ?? node.layer);
  if (!(node instanceof Supplied)) return node;
  return setterOf(originsOf(node.supplier, 'kept').at(-1) ?? node.supplier);
}

function isLeftOut(node: Node): boolean {
  return node instanceof Deferred && mayBeLeftOut(node) && outcomeOf(node)?.term === ABSENT;
}

/** The name of the environment variable that a reference read. It may be built from a secret, so it is not to be shown. */
function nameOf({ address = [] }: Reference, traces: VariableTrace[]): string {
  const parts = address.map((part) => {
    if (typeof part === 'string') return part;
    const term = traces.find(({ variable }) => variable === part)?.term;
    return new Display(undefined).valueOf({ term, node: term });
  });
  return parts.join('');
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
