import { variablesIn } from '../../../tags/variables/referent.js';
import { keyPathOf } from '../../../tags/vocabulary/place.js';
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
    mode: { ...graph.mode, ignores: (fault) => isOnlyMissing(fault) && !fault.details.isOfReference },
    *work(roots, context, pass) {
      const terms: Term[] = [];
      for (const root of roots) terms.push(yield* chosenPart(root, pass.settings, context));
      yield* evaluateKnown(terms, context);
      yield* graph.complete(context);

      const leaves = graph.leaves.map((node) => ({ node, place: node.place, dataPaths: dataPathsOf(node, graph) }));
      const calls = pass.reporter.inDocumentOrder(leaves.filter(({ dataPaths }) => dataPaths.length > 0));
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
