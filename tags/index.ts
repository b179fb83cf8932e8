import { fill, fillWithArguments } from './fill/fill-tags.js';
import { importPayload } from './import/payload.js';
import { importSecret } from './import/secret.js';
import { importSingle } from './import/single.js';
import { strategyTags } from './import/strategies.js';
import { importText } from './import/text.js';
import { importTree } from './import/tree.js';
import { concat } from './merge/concat.js';
import { append, override, reset } from './merge/controls.js';
import { patch } from './merge/patch.js';
import { required } from './merge/required.js';
import { jsTags } from './plain/js.js';
import { str } from './plain/str.js';
import { casts } from './variables/casts.js';
import { env } from './variables/env.js';
import { fileFn } from './variables/file-fn.js';
import { file } from './variables/file.js';
import { fill as fillSource } from './variables/fill.js';
import { opt } from './variables/opt.js';
import { requirePackage } from './variables/require.js';
import { secretSource } from './variables/secret.js';
import { self } from './variables/self.js';
import { strToBool } from './variables/str-to-bool.js';
import type { Source, Tag } from './vocabulary/tag.js';

export const importTags: readonly Tag[] = [importSingle, importText, ...strategyTags, importPayload, importTree];

export const builtInTags: readonly Tag[] = [
  fill,
  fillWithArguments,
  ...importTags,
  importSecret,
  override,
  append,
  reset,
  patch,
  required,
  concat,
  ...casts,
  str,
  ...jsTags,
];

export const builtInSources: readonly Source[] = [
  self,
  env,
  opt,
  secretSource,
  fillSource,
  file,
  fileFn,
  requirePackage,
  strToBool,
];
