// This line was: const config = require('config');
const config = require('yaml-fill/config');

const { host, port } = config.get('db');
console.log(`Serving on port ${config.get('port')}, with the database at ${host}:${port}`);
