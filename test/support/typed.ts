import fs from 'node:fs';
import path from 'node:path';
import { checkout, project } from './project';

export const fixture = (name) => fs.readFileSync(path.join(checkout, 'fixtures/typed', name), 'utf8');

/** fixtures/typed as a project of its own, with real packages and the given one as its TypeScript. */
export function typedProject(typescript, files = {}, settings = {}) {
  const link = (name) => ({ link: path.join(checkout, 'node_modules', name) });
  const packages = ['@types', 'pg', 'knex', 'pino', 'winston', 'fastify'].map((name) => [
    `node_modules/${name}`,
    link(name),
  ]);
  const copied = [
    'tsconfig.json',
    'src/data.ts',
    'src/repo.ts',
    'config/sound.yml',
    'config/prod.yml',
    'config/slips.yml',
  ];
  const own = { entry: 'config/main.yml', data: 'src/data.ts', tags: ['!vault'], sources: ['ssm'], ...settings };
  return project({
    ...Object.fromEntries([...packages, ...copied.map((name) => [name, fixture(name)])]),
    ...(typescript && { 'node_modules/typescript': link(typescript) }),
    'package.json': JSON.stringify({ type: 'module', 'yaml-fill': own }),
    'config/main.yml': '!import/merge [sound.yml, "optional:${opt:stage}.yml"]',
    ...files,
  });
}
