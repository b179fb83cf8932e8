// The real yaml-import merges the folder, and `fill` resolves the tags and short-hands in what it returns.
const path = require('node:path');
const { fill, getSchema } = require('yaml-fill');
const { read } = require('yaml-import');

// yaml-import takes only schemas that were built with its own copy of js-yaml 3.
const yaml = require(require.resolve('js-yaml', { paths: [require.resolve('yaml-import')] }));

const data = { URL, defaults: { retries: 3 }, lookUp: async (name) => `${name}.example.test` };
const input = read(path.join(__dirname, 'config/main.yml'), {}, [getSchema(data, { yaml })]);

fill({ input, data }).then((config) => console.log(JSON.stringify(config)));
