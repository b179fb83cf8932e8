import type { DryOptions } from '../core/settings/options.js';

/** The options of `show` and `explain`. */
export interface DisplayOptions extends DryOptions {
  /** Shows values from the environment and secret files, and text built from them, instead of `***`. Default: `false`. */
  reveal?: boolean | undefined;
}
