// What `yaml-fill/config/defer`, `/raw` and `/async` lead to, for a program whose imports were all renamed at once.
import { HELPER_ADVICE } from '../core/folder/module-layer.js';

const advice = Object.entries(HELPER_ADVICE).map(([helper, instead]) => `\n- config/${helper}: ${instead}`);
throw new Error(`yaml-fill/config leaves out node-config's helpers.${advice.join('')}`);
