// Resolves a Serverless-style template, keeping CloudFormation's tags, with an async source of our own.
// Try: node examples/serverless/main.mjs --stage prod
import { setTimeout } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { dump, loadFile } from 'yaml-fill';

const parameters = new Map([['/notes/prod/memory', 1024]]);

/** Stands for a call to a parameter store. `undefined` lets the fallback answer. */
async function ssm({ address }, { signal }) {
  await setTimeout(10, undefined, { signal });
  return parameters.get(address);
}

const { values: opt } = parseArgs({ options: { stage: { type: 'string' } } });
const template = await loadFile(new URL('serverless.yml', import.meta.url), {
  opt,
  sources: { ssm },
  unknownTags: 'keep',
});
process.stdout.write(dump(template));
