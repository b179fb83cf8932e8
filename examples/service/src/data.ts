// All that the YAML can call. `yaml-fill check` reads the types of this module, and never runs it.
import winston from 'winston';
import * as app from './app.js';

export default { winston, app };
