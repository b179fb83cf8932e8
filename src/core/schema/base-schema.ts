import { requirePeer } from '../platform/on-demand.js';
import { unwrapYaml, type Yaml } from './build.js';

/** What reads files under the option `baseSchema`, when the option `yaml` is not given: the user's js-yaml. */
export function defaultReaderOf(base: object): { yaml: Yaml; base: object } {
  return { yaml: unwrapYaml(requirePeer()), base };
}
