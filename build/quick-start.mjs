// Tunes the files that most processes read, so that V8 compiles them sooner. Names and short lines stay, for the sake
// of stack traces.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { transformSync } from 'esbuild';
import { parseAst } from 'rolldown/parseAst';

const FILES = ['config', 'parts/engine', 'parts/folder', 'parts/variables'].map((name) => `dist/cjs/${name}.js`);

/** What V8 reports of a process that loads a small folder: for each file, the functions that ran. */
function coverageOfSmallLoad() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'yaml-fill-build-'));
  try {
    for (const name of ['default.yml', 'local.yml'])
      fs.writeFileSync(path.join(folder, name), 'db:\n  host: a\n  ports: [1]\n');
    const env = { NODE_CONFIG_DIR: folder, NODE_V8_COVERAGE: path.join(folder, 'coverage') };
    spawnSync(process.execPath, ['dist/cjs/config.js'], { env, stdio: 'inherit' });
    const [report] = fs.readdirSync(env.NODE_V8_COVERAGE);
    return JSON.parse(fs.readFileSync(path.join(env.NODE_V8_COVERAGE, report), 'utf8')).result;
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

/**
 * V8 parses a function twice: with its file, and again at its first call. A function in parentheses is compiled at
 * once instead. So the functions that every load calls are written in that form.
 */
function withEagerFunctions(code, functions) {
  const ends = new Set(functions.flatMap(({ ranges: [whole] }) => (whole.count > 0 ? [whole.endOffset] : [])));
  const [eager, rest] = [[], []];
  for (const { type, id, start, end } of parseAst(code).body) {
    if (type !== 'FunctionDeclaration' || !ends.has(end)) rest.push(code.slice(start, end));
    else eager.push(`var ${id.name} = (${code.slice(start, id.start)}${code.slice(id.end, end)});`);
  }
  // They go straight after "use strict", as a declaration is usable from the top of its file.
  return [rest[0], ...eager, ...rest.slice(1)].join('\n');
}

export function tuneForQuickStart() {
  const coverage = coverageOfSmallLoad();
  for (const file of FILES) {
    const functions = coverage.find(({ url }) => url === pathToFileURL(file).href)?.functions ?? [];
    const code = withEagerFunctions(fs.readFileSync(file, 'utf8'), functions);
    // Less text is less time. esbuild keeps those parentheses, and writes only ASCII, which Node reads faster.
    const options = { minifyWhitespace: true, minifySyntax: true, lineLimit: 120 };
    fs.writeFileSync(file, transformSync(code, options).code);
  }
}
