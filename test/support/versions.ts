import * as yaml5 from 'js-yaml';
import * as yaml3 from 'js-yaml-3';
import * as yaml4 from 'js-yaml-4';

export { yaml3, yaml4, yaml5 };

/** Rows for `test.each`: the user's js-yaml in each version. */
export const versions = [
  [5, yaml5],
  [4, yaml4],
  [3, yaml3],
];
