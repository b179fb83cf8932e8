import { formatPosition } from '../../core/problems/format.js';
import { asDotenv, asJson, asTable } from '../env/formats.js';
import { listVariables } from '../env/list-variables.js';
import type { Command } from './command.js';
import { projectsNamed } from './projects.js';
import { jsonText } from './terminal.js';

const UNREAD = 'This import may read other files where the program runs, so the list may lack variables.';

export const envCommand: Command = ({ operands, format }, context) => {
  const { variables, unreadImports } = listVariables(
    projectsNamed(operands, context),
    context.options,
    context.workspace,
  );
  const summary = unreadImports.map((position) => `${formatPosition(position)} ${UNREAD}\n`).join('');
  if (format === 'json') return { result: jsonText(asJson(variables)), summary };
  if (format === 'dotenv') return { result: asDotenv(variables), summary };
  return { result: asTable(variables), summary: summary || (variables.length > 0 ? '' : 'No variable is read.\n') };
};
