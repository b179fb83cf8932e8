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
  access activate addFault addReference addWarning adviceFor afterMerge aliases allows alternative alternatives applyTo
  asInMemory asOnDisk asWritten backslashes bareMergeKey behindIdlers bound boundAsWritten bracesAreText breakLoop
  buildList buildMapping byField byLetters bySource byText cachedTexts callCache changes child childWithBrackets
  children choice choices claims closeAtOnce closeMore closeUnused closing closingOf closings collection conceal
  conclude confine confinement contextOf convertBySchema convertIn declared details differsInCase displaced disposer
  documents dotenvOf effect emptyFile ended enters entryOf entryText envReads environmentText evaluator exported failure
  fault faultProblem faults fileLayers filesOf findKind findPackage findings firstIds firstOf folderAt folderRules
  folders foreign formats found furthest futures givenText gives hasFailed hasFaults hasLines hasLocal hasOddBrackets
  hasUserTypes hasVariables hasWaited heldBy hides hint hintFor histories historyOf holder holderOf holders home
  homeFolder host hostName identities idlers ignores ignoresCase ignoresWarning importModule importedAt inDocumentOrder
  inFlight inPackage inRealFolder inScope inlineOpt inner inputsOf inputsOfEvaluation intercepted isArgument isArguments
  isAskedTwice isBare isClosed isComputed isDry isEarly isEmpty isEntry isExact isFolder isForeignShare isFullOfFaults
  isFullOfWarnings isIgnored isImport isInHome isInPlace isInRoot isLastUse isLikelyOnce isNear isOfSecret isOptional
  isOurs isOutside isPathObject isPlainKey isReadable isRevealedBy isSecret isSecretKey isSettled isSpecial isSync
  isTentative isTraced isTree isUnset isUsedElsewhere isUsedUp isVerbatim isWhole journal keepsAlive keysFor
  kindFinderFor kindOf kinds known layer layers leadsOn leaves leavesAt leavesById leavesText lineStarts literal locator
  lookalike malformed mappedPaths matching mayHaveChangedNumbers mayHoldSecrets mayStart maySuggest members memory
  mergeSources missed missing movedTo needs needsPlace newItem nextSerial noteEnvRead noteMerge noteRead noteRunning
  notingUnknown numbered occursIn onEvaluate onFallback onRead opened operand operator optionsOfImports original
  otherScope outcomes outcomesIn outline outsideLayers ownItems ownKeysWin ownVariable owner parent parseCache parsing
  parts partsAt partsFor pass passed patches pathOfUrl pending place placeIn placeOf plainText projectHasData quoted
  readAll readByFiles readCall readLayers readPipe readVariables reading readsOf readsRoot real realFolders realPath
  redact reenters reference refusal relatives repeated replay reporter requireFrom requiredMessage resolver resolvesKeys
  role routesOf rules running samples scanned scheduler scope scopeOfOrigin searchedFiles secrets seesDefault
  seesShellVariable seesSource selection serial setBy settings settingsOf shellChoices shorthands skippedLines
  skipsEmpty sourceLine specialMapping spelling spellings spend spendScan spendText standingAt standsAt startOf stepOf
  stopTimers storage storeOf stored storedSpelling stores structureAt supplier takesAnyTag takesDefault
  takesOnlyParameter takesOpt takesValues template term testFor textAt texts timeoutText timers tolerate traces typesAt
  unblock unconverted under unlessIgnored unlessOtherFile unlessUnset unsettled valuesOf variableMaps verticesOf waiters
  warnOfOddScalars warnOfSkippedLines warned warnsOfSlips whileMerging wholeOf winners withFallbacks withVariables
  withinLimit workingFolder written writtenDocuments
`
  .trim()
  .split(/\s+/);

const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';

/** `A` to `z`, then `A0` to `z0`, and so on. Nothing of ours or js-yaml's has such a name. */
const shortName = (index) => LETTERS[index % 52] + (index < 52 ? '' : Math.floor(index / 52) - 1);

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
