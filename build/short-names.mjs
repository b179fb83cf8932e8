// A minifier cannot shorten the names of properties, as it does not know who else reads them. In the browser build,
// where size counts, this plugin shortens the most frequent of those that only our own code reads.
import { transformSync } from 'esbuild';
import { parseAst } from 'rolldown/parseAst';
import { walk } from './shared.mjs';

/**
 * Every property of these names is renamed. So none may be public, belong to JavaScript, js-yaml or a user's object,
 * or be a method that a user's stack trace shows.
 */
const NAMES = `
  activate addReference allows asInMemory bareMergeKey behindIdlers boundAsWritten buildMapping byField byLetters
  bySource cachedTexts callCache child childWithBrackets choices closeUnused conceal confinement convertBySchema
  differsInCase displaced disposer dotenvOf effect entryText environmentText evaluator faultProblem filesOf findPackage
  folderRules givenText hasFailed hasFaults hasUserTypes hasVariables hasWaited heldBy homeFolder identities ignoresCase
  importModule importedAt inFlight inPackage inRealFolder inlineOpt inputsOf inputsOfEvaluation intercepted isArgument
  isArguments isAskedTwice isComputed isDry isEmpty isFolder isForeignShare isFullOfFaults isFullOfWarnings isIgnored
  isInHome isInPlace isLastUse isLikelyOnce isOfSecret isOptional isOurs isOutside isPathObject isPlainKey isReadable
  isRevealedBy isSettled isSync isTentative isTraced isTree isVerbatim isWhole journal kindFinderFor kindSourceOf
  kindSources kinds leavesAt leavesText lineStarts locator lookalike mayHaveChangedNumbers mayHoldSecrets mayStart
  maySuggest mergeSources needsPlace nextSerial noteEnvRead noteMerge noteRead notingUnknown optionsOfImports otherScope
  outcomes outline ownKeysWin ownVariable parseCache pass pathOfUrl place plainText readByFiles readCall readSecretFile
  readVariables reading readsRoot realFolders realPath relatives reporter requireFrom requiredMessage resolver
  resolvesKeys routesOf rules scheduler scope searchedFiles secrets seesDefault seesShellVariable seesSource settings
  settingsOf shellChoices shorthands skippedLines sourceLine specialMapping spelling spellings spend spendText
  standingAt standsAt stopTimers storage storedSpelling structureAt takesAnyTag takesDefault takesOnlyParameter takesOpt
  template term timeoutText unlessIgnored unsettled variableMaps verticesOf waiters warnOfOddScalars warnOfSkippedLines
  warnsOfSlips whileMerging wholeOf withVariables withinLimit workingFolder written writtenDocuments
`
  .trim()
  .split(/\s+/);

const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';

/** `A` to `Z`, then `A0` to `Z0`, and so on. Nothing of ours or js-yaml's has such a name. */
const shortName = (index) => LETTERS[index % 26] + (index < 26 ? '' : Math.floor(index / 26) - 1);

export const shortNames = {
  name: 'short-names',
  generateBundle(_, files) {
    const chunks = Object.values(files);
    const counts = new Map(NAMES.map((name) => [name, 0]));
    for (const { code } of chunks) {
      walk(parseAst(code), ({ value, property, key }) => {
        // A name that is also a string may be read by that string, so it is left alone.
        counts.delete(value);
        const name = (property ?? key)?.name;
        if (counts.has(name)) counts.set(name, counts.get(name) + 1);
      });
    }

    const byFrequency = [...counts.keys()].sort((a, b) => counts.get(b) - counts.get(a));
    const options = {
      mangleProps: new RegExp(`^(?:${byFrequency.join('|')})$`),
      mangleCache: Object.fromEntries(byFrequency.map((name, index) => [name, shortName(index)])),
    };
    for (const chunk of chunks) chunk.code = transformSync(chunk.code, options).code;
  },
};
