import { requireJson5 } from '../platform/on-demand.js';

/** Most files are plain JSON, which spares them the time to load the package json5. */
export function readJson5(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return requireJson5().parse(text);
  }
}
