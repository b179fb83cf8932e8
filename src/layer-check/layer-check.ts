import { Layers } from '../../tags/merge/layers.js';
import type { Context } from '../../tags/vocabulary/tag.js';
import type { Work } from '../../tags/vocabulary/work.js';
import { folderRootOf } from '../core/resolve/entry.js';
import type { Mode } from '../core/resolve/mode.js';
import type { Pass } from '../core/resolve/pass.js';
import { Comparison, type Merge } from './compare.js';
import { layerOf } from './values.js';
import { Warnings } from './warnings.js';

/**
 * What `check` adds to a dry pass: MISSPELT_KEY, KIND_CHANGED and `# yaml-fill-ignore`. Its `mode` notes each merge
 * while the pass evaluates the configuration, and `compare` then goes through them. It serves one pass.
 */
export class LayerCheck {
  private readonly merges: Merge[] = [];
  private warnings: Warnings | undefined;
  /** The comparison evaluates values that were replaced. A load never does, so their problems are not reported. */
  private isComparing = false;

  readonly mode: Mode = {
    onMerge: (layers, strategy) => {
      if (this.isComparing) return;
      this.merges.push({ layers, how: strategy === 'shallow' ? 'shallow' : 'deep' });
    },
    ignores: () => this.isComparing,
    ignoresWarning: (code, place, offset, pass) =>
      this.isComparing || !this.warningsOf(pass).admits(code, place, offset),
  };

  *compare(pass: Pass, context: Context): Work<void> {
    if (!context.rules.warnsOfSlips) return;
    this.isComparing = true;
    const comparison = new Comparison(this.warningsOf(pass), context);
    // A merge is noted after the merges that are its layers.
    for (const merge of this.merges.reverse()) yield* comparison.merge(merge);

    const folder = folderRootOf(pass);
    if (!folder?.fileLayers.length) return;
    for (const map of folder.variableMaps) {
      const files = yield* layerOf(new Layers(folder.place, folder.fileLayers, 'merge'), context);
      yield* comparison.merge({ layers: [files, yield* layerOf(map, context)], how: 'variables' });
    }
  }

  private warningsOf(pass: Pass): Warnings {
    return (this.warnings ??= new Warnings(pass));
  }
}
