import type { Problem } from '../../core/problems/config-error.js';
import { checkProject } from '../check/check-project.js';
import { NO_TYPESCRIPT, type ProjectTypes } from '../types/project-types.js';
import type { Command } from './command.js';
import { projectsNamed } from './projects.js';
import { jsonText, problemText } from './terminal.js';
import { withTypes } from './types.js';

const count = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? '' : 's'}`;

export const checkCommand: Command = async ({ operands, format, flags }, context) => {
  const { options, paint, workspace } = context;
  const files = new Set<string>();
  const problems: Problem[] = [];
  let notice = '';
  for (const project of projectsNamed(operands, context)) {
    const check = (types?: ProjectTypes): Problem[] => {
      const report = checkProject(project, { options, workspace, withTypes: (use) => types && use(types) });
      for (const file of report.stages.flatMap((stage) => stage.files)) files.add(file);
      return [...report.problems, ...report.staleTypes()];
    };
    const withItsTypes = project.data ? await withTypes(project, context, check) : undefined;
    if (project.data && !withItsTypes) notice = `Types were not checked, as ${NO_TYPESCRIPT}.\n`;
    problems.push(...(withItsTypes ?? check()));
  }

  const errors = problems.filter(({ severity }) => severity === 'error').length;
  const hasFaults = (flags.strict ? problems.length : errors) > 0;
  if (format === 'json') {
    const result = jsonText({
      problems: problems.map((problem) => ({ ...problem, cause: undefined })),
      files: [...files],
    });
    return { result, summary: notice, hasFaults };
  }
  const summary = `${notice}${count(errors, 'error')} and ${count(problems.length - errors, 'warning')} in ${count(files.size, 'file')}.\n`;
  return { result: problemText(problems, flags, paint), summary, hasFaults };
};
