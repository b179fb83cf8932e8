import { Layers } from '../../tags/merge/layers.js';
import type { Context } from '../../tags/vocabulary/tag.js';
import { unlessUnknown, type Work } from '../../tags/vocabulary/work.js';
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
      this.merges.push({ layers, how: strategy === 'shallow' ? 'shallow' : 'deep' });
    },
    ignores: () => this.isComparing,
    ignoresWarning: (code, place, offset, pass) =>
      this.isComparing || !this.warningsOf(pass).admits(code, place, offset),
  };

  *compare(pass: Pass, context: Context): Work<void> {
    if (!context.rules.warnsOfSlips) return;
    this.isComparing = true;
    const folder = folderRootOf(pass);
    const files = folder?.fileLayers.length ? new Layers(folder.place, folder.fileLayers, 'merge') : undefined;
    // A module among a folder's layers leaves the root unknown, so the files under that module are not merged yet.
    if (files && folder?.step?.state !== 'done') yield* unlessUnknown(context.value(files), undefined);

    const comparison = new Comparison(this.warningsOf(pass), context);
    // A merge is noted after the merges that are its layers.
    for (const merge of this.merges.toReversed()) yield* comparison.merge(merge);
    for (const map of folder?.variableMaps ?? []) {
      const layers = [yield* layerOf(files, context), yield* layerOf(map, context)];
      yield* comparison.merge({ layers, how: 'variables' });
    }
  }

  private warningsOf(pass: Pass): Warnings {
    return (this.warnings ??= new Warnings(pass));
  }
}
