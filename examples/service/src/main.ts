// A small HTTP service that is put together by the YAML files in config/. It makes two requests to itself and ends.
// Try --stage prod, --set settings.language=fr, or --watch, which keeps it serving while you edit the files.
import { parseArgs } from 'node:util';
import { openFile } from 'yaml-fill';
import { urlOf } from './app.js';
import type { Config } from './config.js';
import data from './data.js';

const { stage, set, watch } = parseArgs({
  options: { stage: { type: 'string' }, set: { type: 'string', multiple: true }, watch: { type: 'boolean' } },
}).values;

function serve({ router, routes, logger, server, stage }: Config): void {
  router.current = { routes, logger };
  logger.info(`Listening on ${urlOf(server)} in stage ${stage}`);
}

const config = await openFile<Config>(new URL('../config/main.yml', import.meta.url), {
  data,
  opt: { stage },
  overrides: set,
  dispose: { 'app.listen': 'close' },
  exclusive: ['app.listen'],
  timeout: 30_000,
  watch: watch && { retry: true },
  onChange: ({ value }) => serve(value),
  onError: ({ message }) => console.error(message),
}).catch(({ message }: Error) => {
  console.error(message);
  process.exit(1);
});
for (const signal of ['SIGTERM', 'SIGINT']) process.once(signal, () => void config.close());
serve(config.value);

if (!watch) {
  const { server, logger } = config.value;
  for (const path of ['/hello', '/visits']) {
    const response = await fetch(urlOf(server) + path);
    logger.info(`GET ${path} gave ${response.status} ${await response.text()}`);
  }
  await config.close();
}
