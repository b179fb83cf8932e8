// A small HTTP service that is put together by the YAML files in config/.
// Try: node examples/service/main.mjs --stage prod, or with TIMEOUT_MS=500, or add a config/local.yml.
import { parseArgs } from 'node:util';
import winston from 'winston';
import { loadFile } from 'yaml-fill';
import * as app from './app.mjs';

const { values: opt } = parseArgs({ options: { stage: { type: 'string' } } });
const { stage, logger, server } = await loadFile(new URL('config/main.yml', import.meta.url), {
  data: { winston, app },
  opt,
});

const url = await server.listen();
logger.info(`Listening on ${url} in stage ${stage}`);
for (const path of ['/hello', '/visits']) {
  const response = await fetch(url + path);
  logger.info(`GET ${path} gave ${response.status} ${await response.text()}`);
}
await server.close();
