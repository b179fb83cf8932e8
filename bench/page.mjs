import fs from 'node:fs';
import { fileURLToPath } from 'node:url';

const PAGE = fileURLToPath(new URL('../docs/performance.md', import.meta.url));

export const HEAD = '| Workload | Beside | Ours | Theirs | Ratio | Target |\n| --- | --- | --: | --: | --: | --: |';

/** Replaces the table under a question's heading. A row with no line in `measured` keeps the line that it has. */
export async function writeTable(question, rows, measured) {
  const sections = fs.readFileSync(PAGE, 'utf8').split(/^(?=## )/m);
  const index = sections.findIndex((section) => section.startsWith(`## ${question}\n`));
  const [table] = /(?:^\|.*\n)+/m.exec(sections[index] ?? '') ?? [];
  if (!table) throw new Error(`docs/performance.md has no table under "${question}".`);

  const oldLines = table.replace(/ +/g, ' ').split('\n');
  const lines = rows.flatMap(
    (row) => measured.get(row) ?? oldLines.filter((line) => line.startsWith(`| ${row[0]} | ${row[1]} |`)),
  );
  sections[index] = sections[index].replace(table, () => [HEAD, ...lines, ''].join('\n'));

  const { format, resolveConfig } = await import('prettier');
  fs.writeFileSync(PAGE, await format(sections.join(''), { ...(await resolveConfig(PAGE)), filepath: PAGE }));
}
