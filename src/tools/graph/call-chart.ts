import { variablesIn } from '../../../tags/variables/referent.js';
import { importsOf, keyPathOf, type Place } from '../../../tags/vocabulary/place.js';
import { sourceOf } from '../../../tags/vocabulary/template.js';
import type { Deferred, Node, Term } from '../../../tags/vocabulary/term.js';
import { chosenPart } from '../../core/load/roots.js';
import { CallGraph } from '../../core/resolve/call-graph.js';
import type { Operation } from '../../core/resolve/run.js';
import type { DryOptions, Path } from '../../core/settings/options.js';
import { dryOperation, evaluateKnown, isOnlyMissing } from '../../inspect/dry-run.js';

/** A call as a chart shows it. It holds only names that are written in the files, and no value. */
export interface ChartedCall {
  readonly keyPath: string;
  /** What is called. A text with several `${fill:}` variables has several. */
  readonly dataPaths: readonly string[];
  /** The positions, in the same list, of the calls that its arguments are read from. */
  readonly uses: readonly number[];
}

/** Lists the calls of a configuration in the order in which they are written. No code is run. */
export function chartOperation(file: Path, options: DryOptions): Operation<ChartedCall[]> {
  const graph = new CallGraph();
  return dryOperation(file, options, {
    mode: { ...graph.mode, ignores: isOnlyMissing },
    *work(roots, context, pass) {
      const terms: Term[] = [];
      for (const root of roots) terms.push(yield* chosenPart(root, pass.settings, context));
      yield* evaluateKnown(terms, context);
      yield* graph.complete(context);

      // Each imported file stands at its import.
      const rankOf = (start: Place): number[] =>
        [start, ...importsOf(start)].reverse().flatMap((place) => {
          const { line = 0, column = 0 } = pass.locator.position(place);
          return [place.scope.serial, line, column];
        });
      const calls = graph.leaves
        .map((node) => ({ node, dataPaths: dataPathsOf(node, graph) }))
        .filter(({ dataPaths }) => dataPaths.length > 0)
        .map((call) => ({ ...call, rank: rankOf(call.node.place) }))
        .sort((a, b) => compareRanks(a.rank, b.rank));

      const positions = new Map<Node, number>(calls.map(({ node }, position) => [node, position]));
      return calls.map(({ node, dataPaths }) => {
        const sources = graph.sourcesOf(node, (source) => !positions.has(source));
        const uses = [...sources].flatMap((source) => positions.get(source) ?? []).sort((a, b) => a - b);
        return { keyPath: keyPathOf(node.place), dataPaths, uses };
      });
    },
  });
}

function dataPathsOf(node: Deferred, graph: CallGraph): string[] {
  const path = graph.calls.get(node);
  if (path !== undefined) return [path];
  if (typeof node.written !== 'string' || !node.written.includes('fill:')) return [];
  return variablesIn(node.written, node.place.scope.rules)
    .flatMap(({ choices }) => choices)
    .filter((choice) => sourceOf(choice)?.name === 'fill')
    .map(({ written }) => written.slice('fill:'.length).trim());
}

function compareRanks(a: readonly number[], b: readonly number[]): number {
  const index = a.findIndex((value, at) => value !== b[at]);
  return index < 0 || index >= b.length ? a.length - b.length : a[index] - b[index];
}
