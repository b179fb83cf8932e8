// Each tool as a function from a workload to its result. A tool is loaded only when it is used.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { setTimeout } from 'node:timers/promises';
import { data, opt } from './workloads.mjs';

const require = createRequire(import.meta.url);
const wait = () => setTimeout(20, 1);

export const tools = {
  ours: ({ entry, options }) => require('yaml-fill').loadFile(entry, { data: { ...data, wait }, opt, ...options }),
  floor: ({ files }) => files.map((file) => require('js-yaml-4').load(fs.readFileSync(file, 'utf8'))),
  convict({ entry }) {
    const convict = require('convict');
    convict.addParser({ extension: 'yml', parse: require('js-yaml-4').load });
    return convict({}).loadFile(entry).getProperties();
  },
  async c12({ entry }) {
    const { loadConfig } = await import('c12');
    return (await loadConfig({ configFile: entry, rcFile: false })).config;
  },
  'yaml-import': ({ entry }) => require('yaml-import').read(entry),
  'yaml-boost': ({ entry }) => require('yaml-boost').load(entry, opt),
};
