// A bundler requires every part at the top of the file that needs it. This plugin moves each of those `require` calls
// to the places where the part is used, so that a process reads only the parts that it runs.
import { parseAst } from 'rolldown/parseAst';
import { walk } from './shared.mjs';

/** The specifier, if the node is a call of `require`. */
const requiredBy = (node) => (node?.callee?.name === 'require' ? node.arguments[0].value : undefined);

/** An ES module bundle has no `require` for Node's own modules. */
const builtIn = (name) =>
  `(() => { try { return require("${name}"); } catch { return process.getBuiltinModule("${name}"); } })()`;

/**
 * js-yaml's main file requires 24 others, which takes three times as long as reading the single file that it also
 * ships. Its `exports` hide that file, so it is looked for in the folders that `require` would search. A bundle has no
 * such folders, and takes the ordinary way. `Reflect.get` keeps webpack from warning of a path that it cannot follow.
 */
const JS_YAML = `(() => {
  try {
    const folder = Reflect.get(module, "paths").find((folder) => require("node:fs").existsSync(folder + "/js-yaml-4"));
    return Reflect.get(module, "require").call(module, folder.concat("/js-yaml-4/dist/js-yaml.js"));
  } catch {
    return require("js-yaml-4");
  }
})()`;

/** Gives the new text for a statement at the top of a file, if it needs one. It notes each part in `parts`. */
function rewrite(statement, parts, isEntry, textOf) {
  const [declaration] = statement.declarations ?? [];
  const specifier = requiredBy(declaration?.init);
  if (specifier?.startsWith('node:')) return `let ${declaration.id.name} = ${builtIn(specifier)};`;
  if (specifier === 'js-yaml-4') return `let ${declaration.id.name} = ${JS_YAML};`;
  if (specifier?.startsWith('.')) {
    parts.set(declaration.id.name, `(${declaration.id.name} ??= require("${specifier}"))`);
    return `var ${declaration.id.name};`;
  }

  const { expression } = statement;
  if (requiredBy(expression)) return '';
  const { left, right, callee, arguments: [target, key, descriptor] = [] } = expression ?? {};
  // The bundler's helper for a default import would copy every member of the module.
  if (/^(?:node_|js_yaml)/.test(left?.name) && textOf(right.callee).endsWith('__toESM'))
    return `${left.name} = { __proto__: ${left.name}, default: ${left.name} };`;
  // An entry passes on a part's export by a getter, which reads the part at the first use.
  if (left?.object?.name === 'exports' && parts.has(right.object?.name)) {
    const getter = `() => ${parts.get(right.object.name)}.${right.property.name}`;
    return `Object.defineProperty(exports, "${left.property.name}", { enumerable: true, get: ${getter} });`;
  }
  // A part's own exports never change, so they need no getters.
  if (!isEntry && target?.name === 'exports' && textOf(callee) === 'Object.defineProperty') {
    const getter = descriptor.properties.find((property) => property.key.name === 'get');
    if (getter) return `exports.${key.value} = ${textOf(getter.value.body.body[0].argument)};`;
  }
  return undefined;
}

export const lazyParts = () => ({
  name: 'lazy-parts',
  transform: {
    filter: { id: /\.ts$/, code: /^export let /m },
    handler(_, id) {
      this.error(`${id} has "export let". Another part would see only its first value, so export a function.`);
    },
  },
  renderChunk(code, { isEntry }) {
    const textOf = (node) => (node ? code.slice(node.start, node.end) : '');
    const parts = new Map();
    let [result, copied] = ['', 0];
    const replace = ({ start, end }, text) => {
      result += code.slice(copied, start) + text;
      copied = end;
    };

    for (const statement of parseAst(code).body) {
      const text = rewrite(statement, parts, isEntry, textOf);
      if (text !== undefined) replace(statement, text);
      else if (textOf(statement).includes('require_')) {
        const uses = [];
        walk(statement, (node) => void (node.type === 'Identifier' && parts.has(node.name) && uses.push(node)));
        for (const use of uses.sort((a, b) => a.start - b.start)) replace(use, parts.get(use.name));
      }
    }
    return result + code.slice(copied);
  },
});
