import type { Position } from '../core/parse/position.js';

/** One thing that happened to a value, and where. */
export interface Step extends Position {
  readonly action: 'set' | 'removed' | 'joined' | 'replaced' | 'import' | 'variable' | 'fallback';
  readonly message: string;
}
