// Written by `yaml-fill types`. Change the YAML or the data module, and run that again.
import type { Logger } from 'winston';
import type { Counter, Router } from './app.js';
import type data from './data.js';

export interface Config {
  stage: string;
  settings: {
    language: string;
    logLevel: string;
    timeout: number;
  };
  logger: Logger;
  counter: Counter;
  routes: {
    '/hello': Awaited<ReturnType<typeof data.app.greet>>;
    '/visits': Awaited<ReturnType<typeof data.app.countVisits>>;
  };
  router: Router;
  server: Awaited<ReturnType<typeof data.app.listen>>;
}
