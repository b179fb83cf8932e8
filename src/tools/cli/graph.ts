import { chartOperation } from '../graph/call-chart.js';
import { mermaidOf } from '../graph/mermaid.js';
import type { Command } from './command.js';
import { firstStage } from './projects.js';

export const graphCommand: Command = (invocation, context) => {
  const calls = context.workspace.run(chartOperation(...firstStage(invocation.operands, invocation, context)));
  return { result: mermaidOf(calls) };
};
