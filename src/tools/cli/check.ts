import type { Problem } from '../../core/problems/config-error.js';
import { checkOperation } from '../../inspect/check.js';
import { acrossStages, joinProblems, optionsFor, stagesWith } from '../project/stages.js';
import { describeOperation } from '../types/describe.js';
import { NO_TYPESCRIPT, staleTypes, type ProjectTypes } from '../types/project-types.js';
import type { Command } from './commands.js';
import { projectsNamed } from './projects.js';
import { jsonText, problemText } from './terminal.js';
import { describeStages, withTypes } from './types.js';

const count = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? '' : 's'}`;

export const checkCommand: Command = async ({ operands, format, flags }, context) => {
  const { options, paint, workspace } = context;
  const files = new Set<string>();
  const problems: Problem[] = [];
  let notice = '';
  for (const project of projectsNamed(operands, context)) {
    const stages = stagesWith(project, options.opt).map((opt) => {
      const found = workspace.run(checkOperation(project.entry, optionsFor(project, opt, options)));
      for (const read of found.files) files.add(read);
      return { opt, problems: found.problems };
    });
    const checkTypes = (types: ProjectTypes): Problem[] => {
      const described = stages.map(({ opt }) =>
        workspace.run(describeOperation(project.entry, optionsFor(project, opt, options))),
      );
      // What the environment chooses cannot be in the file of types, but it can be checked as it is here.
      const judged = described.map((one, index) =>
        one.isPartial && !options.anyEnv
          ? workspace.run(describeOperation(project.entry, optionsFor(project, stages[index].opt, options), false))
          : one,
      );
      for (const [index, found] of types.problemsOf(judged).entries())
        stages[index].problems = joinProblems(stages[index].problems, found);
      if (!project.types) return [];
      // The file is for the settings as they are, whatever flags this run has.
      const plain =
        options.overrides || Object.keys(options.opt ?? {}).length > 0 ? describeStages(project, context) : described;
      if (plain.some(({ pass }) => pass.reporter.hasFaults)) return [];
      return staleTypes(project.types, workspace.read(project.types), types.declarationOf(plain));
    };
    const stale = project.data ? await withTypes(project, context, checkTypes) : [];
    if (!stale) notice = `Types were not checked, as ${NO_TYPESCRIPT}.\n`;
    problems.push(...acrossStages(stages), ...(stale ?? []));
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
