import * as yaml from 'js-yaml-4';
import { disputedNumber } from '../core/folder/disputed-numbers.js';
import { fileParserWith, type Parser } from '../core/schema/file-schema.js';
import type { ScalarType } from '../core/schema/spec.js';

const date: ScalarType = {
  tag: yaml.types.timestamp.tag,
  resolve: (text) => text[4] === '-' && yaml.types.timestamp.resolve(text),
  construct: (text) => yaml.types.timestamp.construct(text),
};

/** The parser for layers: the whole language, with node-config's dates and numbers. */
export const layerParser: Parser = fileParserWith([date, disputedNumber]);

/** YAML as node-config reads it, in which nothing is yaml-fill's syntax. */
export function readPlainYaml(text: string, explicit: yaml.Type[] = []): unknown {
  const { int } = yaml.types;
  const numbers = new yaml.Type(int.tag, {
    kind: 'scalar',
    resolve: (written: string) => disputedNumber.resolve(written) || int.resolve(written),
    construct: (written: string) => (disputedNumber.resolve(written) ? disputedNumber : int).construct(written),
  });
  return yaml.load(text, { schema: yaml.DEFAULT_SCHEMA.extend({ implicit: [numbers], explicit }) });
}

/** One layer by itself. A tag such as `!patch` has no meaning without the other layers, so only its content is kept. */
export function readLayerAsWritten(text: string): unknown {
  const kinds = ['scalar', 'sequence', 'mapping'] as const;
  return readPlainYaml(
    text,
    kinds.map((kind) => new yaml.Type('', { kind, multi: true })),
  );
}
