import type { Choice, Literal, Reference, Variable } from '../../tags/vocabulary/template.js';

/** The variables that are written directly inside one choice: in its address, parameters and options, or its text. */
export function variablesInside(choice: Choice): Variable[] {
  return operandsOf(choice)
    .flatMap((operand) => (typeof operand === 'object' ? (operand ?? []) : []))
    .filter((part) => typeof part !== 'string');
}

function operandsOf(choice: Choice): Literal['value'][] {
  if (!('source' in choice)) return [choice.value];
  const { parameters, address, inlineOpt } = choice;
  return [...parameters.map(({ value }) => value), address, ...inlineOpt.map(([, value]) => value)];
}

/** The name in `${env:NAME}` or `${NAME}`, with any variables in it as they are written. */
export const writtenName = ({ written }: Reference): string => written.replace(/^env\s*:\s*/, '');
