import type { ChartedCall } from './call-chart.js';

/** A Mermaid flowchart with a box for each call, and an arrow from each call to each one that it uses. */
export function mermaidOf(calls: readonly ChartedCall[]): string {
  const boxes = calls.map(({ keyPath, dataPaths }, position) => {
    const label = [keyPath || '(the root)', ...dataPaths].map(escaped).join('<br>');
    return `${idOf(position)}["${label}"]`;
  });
  const arrows = calls.flatMap(({ uses }, position) => uses.map((used) => `${idOf(position)} --> ${idOf(used)}`));
  return `flowchart LR\n${[...boxes, ...arrows].map((line) => `  ${line}\n`).join('')}`;
}

/** A key cannot be the name of a box, as `end` and `a.b` mean something to Mermaid. */
const idOf = (position: number): string => `n${position + 1}`;

/** Mermaid reads HTML, Markdown and its own directives in a label, so other characters are written as entity codes. */
function escaped(text: string): string {
  return text.replace(/[^\p{L}\p{M}\p{N} ./@()=,_-]|(?<![\p{L}\p{N}])_/gu, (char) => `#${char.codePointAt(0)};`);
}
