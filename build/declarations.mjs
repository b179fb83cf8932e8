import path from 'node:path';
import ts from 'typescript';

/** Writes the declarations that the entries lead to, and no others. */
export function writeDeclarations(entries) {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, '.');
  const program = ts.createProgram(fileNames, {
    ...options,
    noEmit: false,
    declaration: true,
    stripInternal: true,
    noCheck: true,
  });
  const wanted = new Set(entries);
  for (const file of wanted) {
    const write = (name, text) => {
      for (const { fileName } of ts.preProcessFile(text).importedFiles) {
        if (!fileName.startsWith('.')) throw new Error(`The public types of ${file} need the package ${fileName}.`);
        wanted.add(path.posix.join(path.posix.dirname(file), fileName.replace(/\.js$/, '.ts')));
      }
      // `export =` is not allowed in an ES module, so such an entry has its CommonJS types only.
      for (const format of /^export = /m.test(text) ? ['cjs'] : ['cjs', 'esm'])
        ts.sys.writeFile(path.join('dist', format, 'types', path.relative('.', name)), text);
    };
    program.emit(program.getSourceFile(file), write, undefined, true);
  }
}
