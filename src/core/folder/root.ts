import { isMapping, type Entries } from '../../../tags/keys/mapping.js';
import { readGiven } from '../../../tags/keys/member.js';
import { Layers } from '../../../tags/merge/layers.js';
import { Fault, quote, SKIPPED } from '../../../tags/vocabulary/fault.js';
import type { Place } from '../../../tags/vocabulary/place.js';
import type { Context, FileEntry } from '../../../tags/vocabulary/tag.js';
import { ABSENT, Deferred, Mapping, placed, type Term } from '../../../tags/vocabulary/term.js';
import { unlessUnknown, type Work } from '../../../tags/vocabulary/work.js';
import { display } from '../platform/paths.js';
import type { LayerChoice } from '../settings/dialect.js';
import { choiceFrom, findFiles, type FolderFiles } from './layer-files.js';
import { asPatchIfNeeded } from './outside-value.js';
import { readLayer, type FolderAccess } from './read-layer.js';
import { formatFault, jsonLayers, variableLayers, variableText } from './variable-layers.js';
import { variablesIn, type MappedVariable } from './variable-map.js';

/** The root document of a folder that follows node-config's convention: a merge of its files and of variables. */
export class FolderRoot extends Deferred {
  // These three are filled when the root is evaluated.
  /** The files from default to local-stage. A dry pass runs no module, so there it ends before the first module. */
  fileLayers: Term[] = [];
  variableMaps: Term[] = [];
  /** Every variable that the maps name, set or not. */
  variables: MappedVariable[] = [];

  constructor(
    place: Place,
    private readonly access: FolderAccess,
  ) {
    super(place, 'structure', (context) => this.merge(context));
  }

  private *merge(context: Context): Work<Term> {
    const { anyEnv } = this.access.settings;
    const { choice, opt } = this.choose(context);
    const found = this.find(choice);
    const read = (files: readonly FileEntry[]): Work<Term[]> => this.readAll(files, opt, context);

    // Side by side, so that an error in one group of files does not hide the errors of another.
    const [, , runtime] = yield* context.each(
      [
        this.readLayers(found.layers, opt, context),
        this.readVariables(read(found.variableMaps), context),
        read(found.runtime),
      ],
      (work) => work,
    );
    const all = [...this.fileLayers, ...(anyEnv ? [] : this.outsideLayers(context)), ...runtime];
    return all.length > 0 ? new Layers(this.place, all, 'merge') : placed({}, this.place);
  }

  /** NODE_CONFIG, then the mapped variables. */
  private outsideLayers(context: Context): Term[] {
    const { folderRules } = this.access.settings;
    const asPatch = (layer: Term): Term => asPatchIfNeeded(layer, this.fileLayers, context);
    const json = jsonLayers(folderRules, context).map(asPatch);
    const mapped = variableLayers(this.variables, folderRules, context);
    const patched = mapped.map(asPatch);
    // node-config merges the variables with each other first. A patch has to meet the files themselves.
    const isPlain = mapped.length > 1 && patched.every((layer, index) => layer === mapped[index]);
    return [...json, ...(isPlain ? [new Layers(this.place, mapped, 'merge')] : patched)];
  }

  /** `opt` gives `${opt:stage}` its value, where the stage came from the environment. */
  private choose(context: Context): { choice: LayerChoice; opt: Entries | undefined } {
    const { settings } = this.access;
    const choice = { ...choiceFrom((name) => variableText(name, context)), ...settings.folderRules.choice };
    const given = readGiven(settings.opt, 'stage', context) as string | number | null | undefined | typeof ABSENT;
    if (given === ABSENT || given === undefined || given === null || given === '') {
      return { choice, opt: { stage: choice.stage } };
    }
    return { choice: { ...choice, stage: String(given) }, opt: undefined };
  }

  private find(choice: LayerChoice): FolderFiles {
    const { home, loaders, folderRules } = this.access.settings;
    const found = findFiles(folderRules.folders ?? [home.folder], choice, loaders.keys(), this.access.files);
    if (folderRules.folders || found.layers.length + found.variableMaps.length > 0) return found;
    const examples = `default.yml or ${choice.stage.split(',')[0]}.yml`;
    const message = `${quote(display(home.folder))} is a folder, and it has no layer such as ${examples}.`;
    throw new Fault('FILE_UNREADABLE', message);
  }

  private *readLayers(files: readonly FileEntry[], opt: Entries | undefined, context: Context): Work<Term[]> {
    const terms = yield* context.each(files, (file, inner) =>
      unlessUnknown(readLayer(file, opt, this.access, inner), SKIPPED),
    );
    const unknown = terms.indexOf(SKIPPED);
    this.fileLayers = (unknown < 0 ? terms : terms.slice(0, unknown)).filter((term) => term !== ABSENT);
    if (unknown >= 0) throw SKIPPED;
    return this.fileLayers;
  }

  /** The content of each file that has any. */
  private *readAll(files: readonly FileEntry[], opt: Entries | undefined, context: Context): Work<Term[]> {
    const terms = yield* context.each(files, (file, inner) => readLayer(file, opt, this.access, inner));
    return terms.filter((term) => term !== ABSENT);
  }

  private *readVariables(readMaps: Work<Term[]>, context: Context): Work<Term[]> {
    const { isDry } = this.access;
    // A map that is a module is unknown to a dry pass, which can still check the files.
    this.variableMaps = yield* isDry ? unlessUnknown(readMaps, []) : readMaps;
    for (const map of this.variableMaps) {
      const entries = yield* context.value(map);
      const place = map instanceof Mapping || map instanceof Deferred ? map.place : this.place;
      if (isMapping(entries)) this.variables = this.variables.concat(variablesIn(entries, place));
    }
    if (this.access.settings.anyEnv)
      this.place.scope.root.mappedPaths = this.variables.map(({ keys }) => keys.join('.'));
    if (isDry) yield* context.each(this.variables, checkMapping);
    return this.variableMaps;
  }
}

/** Finds the mistakes in a map that a load meets only when the variable is set. */
function* checkMapping(variable: MappedVariable, context: Context): Work<void> {
  const fault = formatFault(variable);
  if (fault) throw fault;
  const { name, keys, place } = variable;
  if (keys.at(-1) === '__name') {
    const cause = `Without __format beside it, __name is an ordinary key, and ${name} sets that key.`;
    context.warn('ODD_KEY', () => `${cause} Add __format, or write only the variable's name.`, place);
  } else if (/^(?:number|boolean|json|yaml)$/.test(name)) {
    const advice = 'For a format, write the keys __name and __format, each with two underscores.';
    context.warn('ODD_KEY', () => `${quote(name)} is read as the name of a variable. ${advice}`, place);
  } else if (name.startsWith('$')) {
    context.warn('BAD_VARIABLE', () => `${quote(name)} is read as the name of a variable, and a name has no $.`, place);
  }
}
