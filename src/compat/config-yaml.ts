import * as yaml from 'js-yaml-4';
import { requirePeer } from '../core/platform/on-demand.js';
import { fileParserWith, type Parser } from '../core/schema/file-schema.js';
import type { ScalarType } from '../core/schema/spec.js';

// node-config reads YAML with the js-yaml that the program has installed, and with that version's default schema.

/** The forms on which versions of js-yaml disagree: 0755, 0o755 and -0x1F, 1_000, 1:30 and -.5. */
const DISPUTED =
  /^[-+]?(?:0\d[\d.]*|0[box][\da-f_]+|[\d.]*_[\d._]*|\d[\d_]*(?::[0-5]?\d)+(?:\.[\d_]*)?|\.\d+)(?:e[-+]?\d+)?$/i;

/** A long pattern takes a new process longer to compile than a small file takes to parse, so a short test goes first. */
const MAY_BE_DISPUTED = /^[-+]?(?:0\w|\.)|[_:]/;

const date: ScalarType = {
  tag: yaml.types.timestamp.tag,
  resolve: (text) => text[4] === '-' && yaml.types.timestamp.resolve(text),
  construct: (text) => yaml.types.timestamp.construct(text),
};

/** Only such a number makes the drop-in load the installed js-yaml, to ask how it reads the number. */
const disputedNumber: ScalarType = {
  tag: '!disputed-number',
  resolve: (text) => MAY_BE_DISPUTED.test(text) && DISPUTED.test(text),
  construct: (text) => installedYaml().load(text),
};

function installedYaml(): Pick<typeof yaml, 'load'> {
  try {
    return requirePeer() as typeof yaml;
  } catch {
    return yaml;
  }
}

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
