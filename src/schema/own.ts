import * as yaml from 'js-yaml-4';
import { mergeKeyTypes, TAKEN_OVER, thunkConstructor } from './blueprint.js';
import { bindClassic } from './classic.js';

export interface ParserOptions {
  readonly json: boolean;
  readonly maxDepth: number;
  readonly onWarning: ((warning: Error) => void) | undefined;
}

/** Text to documents with thunks in them. */
export type Parser = (text: string, options: ParserOptions) => unknown[];

let schema: yaml.Schema | undefined;

/** Any tag gives a thunk, and the pass says what it means, so one schema serves every load. */
export function ownSchema(): yaml.Schema {
  return (schema ??= bindClassic(
    { implicit: mergeKeyTypes(['<<', '<<<']), names: TAKEN_OVER, takesAnyTag: true, construct: thunkConstructor() },
    yaml.CORE_SCHEMA,
  ));
}

/** Files are read by our own js-yaml 4, so that a result does not depend on which version the user has. */
export const ownParser: Parser = (text, options) => yaml.loadAll(text, { ...options, schema: ownSchema() });
