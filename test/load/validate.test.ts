import { z } from 'zod';
import { loadFile } from '../../src';
import { failure, project } from '../support/project';

test('the places of what validate refuses are found with nothing run twice', async () => {
  const at = project({
    'main.yml':
      'a: !import/single ${fill:name}.yml\nb: !import/merge ["${s:x}.yml", c.txt]\n<<: !fill defaults\ne: !import/single ${fill:lazy.name}.yml',
    'one.yml': '\nport: x',
    'two.yml': '\n\nport: x',
    'c.txt': '',
  });
  const ran = [];
  const noting = (name, value) => () => (ran.push(name), value);
  const lazy = Object.defineProperty({}, 'name', { get: noting('getter', 'one') });
  const data = { name: noting('call', Promise.resolve('one')), defaults: noting('merge', { d: 'x' }), lazy };
  const port = z.object({ port: z.number() });
  const validate = z.object({ a: port, b: port, d: z.number(), e: port });
  const options = { data, validate, sources: { s: noting('source', 'two') }, loaders: { txt: noting('loader', {}) } };

  const { problems } = await failure(loadFile(at('main.yml'), options));
  expect(problems.map(({ path, file, line }) => [path, file, line])).toEqual([
    ['a.port', at('one.yml'), 2],
    ['b.port', at('two.yml'), 3],
    ['d', at('main.yml'), 3],
    ['e.port', at('one.yml'), 2],
  ]);
  expect(ran.sort()).toEqual(['call', 'getter', 'loader', 'merge', 'source']);
});
