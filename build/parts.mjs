// Which part of the CommonJS build each source file is in. A process reads a part when it first runs code of it.
import path from 'node:path';
import { parseAst } from 'rolldown/parseAst';
import { nameOf, walk } from './shared.mjs';

/**
 * The files that a plain load runs. They make the part "engine", with every file that they use outside a function.
 * Every process compiles this part, so add a file only if a load of plain values would read it anyway.
 */
const ENGINE = {
  'src/core/files': 'confine decode default-root faults files list path-resolver',
  'src/core/load': 'load operations roots',
  'src/core/parse': 'locator reading yaml',
  'src/core/platform': 'disk on-demand paths platform storage',
  'src/core/problems': 'config-error reporter secrets',
  'src/core/resolve': `aliases bind calls context disposer entry evaluate find-tag imports pass plain-values run
    scheduler unquoted`,
  'src/core/schema': 'file-schema js-yaml-3-and-4 origin spec standard',
  'src/core/settings': 'accept-options dialect locate settings',
  tags: 'custom',
  'tags/fill': 'shorthand',
  'tags/import': 'expand paths',
  'tags/keys': 'key-path mapping marks member',
  'tags/merge': 'layers replaced-whole',
  'tags/plain': 'text',
  'tags/vocabulary': 'fault place tag term thunk work',
};

/** Files that are mostly needed together. Each further file costs a process about as much as 20 kB of code. */
const PARTS = {
  variables: {
    'tags/variables': 'grammar interpolate path-start plain-references request slips',
    'tags/vocabulary': 'template',
  },
  json: { 'src/core/parse': 'json json5' },
  calls: { 'src/core/resolve': 'waiting', 'tags/fill': 'call constructors data-path' },
  closing: { 'src/core/resolve': 'release servers' },
  command: { 'src/inspect': 'size' },
  dotenv: { 'src/core/files': 'dotenv-syntax environment', 'src/core/resolve': 'dotenv' },
  globs: { 'src/core/files': 'braces glob wildcards' },
  packages: { 'src/core/files': 'modules package-exports packages', 'src/core/platform': 'modules' },
  validate: { 'src/core/load': 'issues origins validate', 'src/core/resolve': 'journal' },
  errors: {
    'src/core/files': 'bisect lookalike',
    'src/core/parse': 'outline outline-node syntax-fault',
    'src/core/problems': 'cause format',
    'tags/keys': 'suggest',
  },
  peer: {
    'src/core/load': 'get-schema parsed schema-required',
    'src/core/schema': 'base-schema build js-yaml-5 pairing',
  },
};

const filesOf = (folders) =>
  Object.entries(folders).flatMap(([folder, names]) => names.split(/\s+/).map((name) => `${folder}/${name}`));

const listed = new Map(
  Object.entries({ ...PARTS, engine: ENGINE }).flatMap(([part, folders]) =>
    filesOf(folders).map((file) => [file, part]),
  ),
);

/** A capability's folder is one part. A file beside the engine's own is a part by itself, unless it is listed. */
function defaultPartOf(file) {
  if (file.includes('node_modules/')) return 'lsp';
  if (file.startsWith('src/tools/cli/')) return 'command';
  const folder = /^src\/(?:tools\/|core\/(?=overrides|folder)|(?!core|compat))([\w-]+)\//.exec(file)?.[1];
  return folder ?? file.split('/').slice(-2).join('-');
}

/** The files whose exports a module uses while it is being read, rather than later in a function. */
function usedAtTopLevel(code, id) {
  const imports = new Map();
  const used = new Set();
  const visit = (node) => {
    if (node.type === 'Identifier' && imports.has(node.name)) used.add(imports.get(node.name));
    if (node.type === 'ImportDeclaration') {
      const file = nameOf(path.resolve(path.dirname(id), node.source.value.replace(/\.js$/, '')));
      for (const { local } of node.specifiers) imports.set(local.name, file);
    } else if (node.type === 'MemberExpression' && !node.computed) walk(node.object, visit);
    else if (node.type === 'Property' && !node.computed) walk(node.value, visit);
    else if (node.type === 'PropertyDefinition') walk(node.static ? node.value : null, visit);
    else if (node.type === 'ClassDeclaration') walk([node.superClass, node.body], visit);
    else if (node.type === 'VariableDeclarator') walk(node.init, visit);
    else return !/Function|^TS(?!As|Satisfies|NonNull)|^MethodDefinition/.test(node.type);
    return false;
  };
  walk(parseAst(code, { lang: 'ts' }), visit);
  return used;
}

export function splitIntoParts(entries) {
  const engine = new Set(filesOf(ENGINE));
  const sources = new Map();
  return {
    plugin: {
      name: 'parts',
      transform: { filter: { id: /\.ts$/ }, handler: (code, id) => void sources.set(nameOf(id), [code, id]) },
      buildEnd() {
        for (const file of listed.keys())
          if (!sources.has(file)) this.warn(`build/parts.mjs lists ${file}, which is gone.`);
        for (const file of engine) {
          if (sources.has(file)) for (const other of usedAtTopLevel(...sources.get(file))) engine.add(other);
        }
      },
    },
    partOf(id) {
      const file = nameOf(id);
      // The bundler itself places its helpers and the entries. It puts the drop-in's own files into that entry.
      if (id.startsWith('\0') || entries.includes(`${file}.ts`) || file.startsWith('src/compat/config-')) return null;
      return engine.has(file) ? 'engine' : (listed.get(file) ?? defaultPartOf(file));
    },
  };
}
