import { display } from '../../core/platform/paths.js';
import type { Problem } from '../../core/problems/config-error.js';
import { escapeControls } from '../../core/problems/format.js';
import { checkProject } from '../check/check-project.js';
import { validateProject } from '../check/validate-project.js';
import { moduleLayersOf } from '../project/folder.js';
import { needsCompiler, NO_TYPESCRIPT, type ProjectTypes } from '../types/project-types.js';
import type { Command } from './command.js';
import { dotenvWarnings } from './dotenv-flag.js';
import { projectsNamed } from './projects.js';
import { jsonText, problemText } from './terminal.js';
import { withTypes } from './types.js';
import { UsageError } from './usage-error.js';

const count = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? '' : 's'}`;

export const checkCommand: Command = async ({ operands, format, flags }, context) => {
  const { options, paint, workspace } = context;
  const validate = flags.validate ? options.validate : undefined;
  if (flags.validate && !validate)
    throw new UsageError('--validate needs --options with a module that has "validate".');
  const files = new Set<string>();
  const problems = dotenvWarnings(flags);
  const notices = new Set<string>();
  for (const project of projectsNamed(operands, context)) {
    const invalid = validate && (await validateProject(project, options, validate, context.load));
    const check = (types?: ProjectTypes): Problem[] => {
      const report = checkProject(project, { options, workspace, invalid, withTypes: (use) => types && use(types) });
      for (const file of report.stages.flatMap((stage) => stage.files)) files.add(file);
      return [...report.problems, ...report.staleTypes()];
    };
    const withItsTypes = needsCompiler(project) ? await withTypes(project, context, check) : undefined;
    if (needsCompiler(project) && !withItsTypes) notices.add(`Types were not checked, as ${NO_TYPESCRIPT}.\n`);
    for (const file of moduleLayersOf(project, workspace))
      notices.add(
        `${escapeControls(display(file))} is a module and was not run, so its stages were only partly checked.\n`,
      );
    problems.push(...(withItsTypes ?? check()));
  }

  const notice = [...notices].join('');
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
