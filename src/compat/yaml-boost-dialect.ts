import * as yaml4 from 'js-yaml-4';
import type { Callable } from '../../tags/fill/constructors.js';
import { MissingKey, select } from '../../tags/keys/key-path.js';
import { callWithOptions } from '../../tags/variables/file-fn.js';
import { keysOf } from '../../tags/variables/request.js';
import { findPackage } from '../../tags/variables/require.js';
import { quote } from '../../tags/vocabulary/fault.js';
import { Missing, type Context, type FileEntry, type Request, type Source } from '../../tags/vocabulary/tag.js';
import type { Variable } from '../../tags/vocabulary/template.js';
import type { Term } from '../../tags/vocabulary/term.js';
import type { Work } from '../../tags/vocabulary/work.js';
import { fileOperation, sourceOperation } from '../core/load/operations.js';
import { platform } from '../core/platform/platform.js';
import type { Operation } from '../core/resolve/run.js';
import { bindJsYaml3Or4 } from '../core/schema/js-yaml-3-and-4.js';
import { mergeKeyTypes, thunkConstructor } from '../core/schema/spec.js';
import { acceptOptions } from '../core/settings/accept-options.js';
import type { Dialect } from '../core/settings/dialect.js';
import type { Options } from '../core/settings/options.js';
import { numbersOfVersion41 } from './older-numbers.js';

// Serverless resolves the result afterwards, so whatever yaml-boost would have left for it is left here too.

function claims({ written, choices }: Variable, isWhole: boolean): boolean {
  if (written.startsWith('${opt')) return /^\$\{opt:[a-z\d]+(?:, (["'])[a-z\d.-]+\1)?\}$/i.test(written);
  return isWhole && choices.length === 1;
}

function isClaimed({ parameters, address = '', inlineOpt = {} }: Request): boolean {
  const isResolved = Object.values(inlineOpt).every((value) => !String(value).includes('${'));
  return (
    parameters.length === 1 &&
    /^[~^]?[\w.@/-]+$/.test(String(parameters[0])) &&
    /^[a-z\d.]*$/i.test(address) &&
    isResolved
  );
}

const opt: Source = {
  name: 'opt',
  *read({ address = '' }, context) {
    const values = context.place.scope.opt;
    const value = Object.hasOwn(values, address) ? values[address] : undefined;
    return value === undefined ? new Missing() : context.conceal(`${value as string}`);
  },
};

/** In yaml-boost, `file`, `fileFn` and `require` all take part in merges, and what a function returns may hold variables. */
function loading(name: string, find: (request: Request, context: Context) => FileEntry | Missing): Source {
  return {
    name,
    role: 'structure',
    takesOpt: true,
    *read(request, context) {
      const entry = isClaimed(request) ? find(request, context) : new Missing();
      if (entry instanceof Missing) return entry;

      const keys = keysOf(request, context);
      function* from(exported: unknown): Work {
        const whole = name === 'fileFn' ? yield* callWithOptions(exported, request, context) : exported;
        const target = found(yield* select(whole, keys, context));
        return typeof target === 'function' ? yield* context.call(quote(request.written), target as Callable) : target;
      }
      const isData = name === 'file' && ['.yml', '.yaml', '.json'].includes(entry.extension);
      const how = isData ? {} : ({ as: 'module', from } as const);
      return found(yield* context.load(entry, { ...how, keys, opt: request.inlineOpt, reenters: true }));
    },
  };
}

const found = (term: Term): Term => (term instanceof MissingKey ? undefined : term);

/** A path always starts at a folder, even after a slash, and a module's path may leave out its extension. */
function findFile({ parameters }: Request, context: Context): FileEntry {
  const { files, place } = context;
  const path = String(parameters[0]);
  const folder = path.startsWith('^') ? place.scope.folder : place.scope.root.folder;
  const name = path.replace(/^\^?\/*/, '');
  const exact = files.find(name, folder);
  const entry = exact && !exact.isFolder ? exact : files.findPackage(`./${name}`, folder);
  if (!entry) throw context.files.missing(name, folder);
  return entry;
}

const schema = bindJsYaml3Or4(
  {
    implicit: [...numbersOfVersion41, ...mergeKeyTypes(['<<'])],
    names: [],
    takesAnyTag: true,
    construct: thunkConstructor(),
  },
  yaml4.DEFAULT_SCHEMA,
);

const dialect: Dialect = {
  reading: {
    parser: (text, options) => yaml4.loadAll(text, { ...options, schema }),
    emptyFile: ([asParsed]) => asParsed,
  },
  language: {
    tags: [],
    sources: [opt, loading('file', findFile), loading('fileFn', findFile), loading('require', findPackage)],
    claims,
    bareMergeKey: '<<<',
    warnsOfSlips: false,
  },
  folderRules: false,
};

const optionsOf = (vars: object | undefined): Options =>
  acceptOptions({ opt: vars ?? undefined, allowCode: true, root: false });

export function loadOperation(filePath: string, vars: object | undefined): Operation<unknown> {
  return fileOperation(filePath, optionsOf(vars), dialect);
}

export function resolveOperation(
  refPath: string,
  content: string | Uint8Array,
  vars: object | undefined,
): Operation<unknown> {
  return sourceOperation(content, { ...optionsOf(vars), cwd: platform.paths.dirname(refPath) }, dialect);
}
