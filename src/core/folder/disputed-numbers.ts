import * as yaml from 'js-yaml-4';
import { requirePeer } from '../platform/on-demand.js';
import type { ScalarType } from '../schema/spec.js';

// node-config reads YAML with the js-yaml that the program has installed.

/** The forms on which versions of js-yaml disagree: 0755, -0x1F, 1_000, 1:30 and -.5. */
const DISPUTED =
  /^[-+]?(?:0\d[\d.]*|0[bx][\da-f_]+|[\d.]*_[\d._]*|\d[\d_]*(?::[0-5]?\d)+(?:\.[\d_]*)?|\.\d+)(?:e[-+]?\d+)?$/i;

// 0o755 is text to js-yaml 3, but it is not listed: `check` advises that form, so it has to be a number everywhere.

/** A long pattern takes a new process longer to compile than a small file takes to parse, so a short test goes first. */
const MAY_BE_DISPUTED = /^[-+]?(?:0\w|\.)|[_:]/;

/** Only such a number makes the drop-in load the installed js-yaml, to ask how it reads the number. */
export const disputedNumber: ScalarType = {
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
