// Finds the packages of a workspace that use yaml-fill, and the copy that each has installed.
const fs = require('node:fs');
const path = require('node:path');

/** A folder and each folder above it, nearest first. */
function foldersFrom(folder) {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersFrom(parent)];
}

exports.nearestManifest = (folder) =>
  foldersFrom(folder)
    .map((above) => path.join(above, 'package.json'))
    .find((file) => fs.existsSync(file));

/** Whether a package.json has settings for yaml-fill or depends on it. It need not be valid JSON. */
exports.usesYamlFill = (manifest) => {
  try {
    return /"yaml-fill"\s*:/.test(fs.readFileSync(manifest, 'utf8'));
  } catch {
    return false;
  }
};

/** The version and the real path of the command, in the copy that Node would find for a package. */
exports.installationFor = (manifest) => {
  for (const folder of foldersFrom(path.dirname(manifest))) {
    const home = path.join(folder, 'node_modules/yaml-fill');
    try {
      const { version, bin } = JSON.parse(fs.readFileSync(path.join(home, 'package.json'), 'utf8'));
      return { version: String(version), module: fs.realpathSync(path.join(home, bin['yaml-fill'])) };
    } catch {
      // It is not installed here, or an install is under way.
    }
  }
  return undefined;
};
