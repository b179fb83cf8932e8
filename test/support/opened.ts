import { openFile } from '../../src';
import { things } from './things';

/** Opens a configuration in memory, with the data map of `things`. `edit` changes main.yml and reloads. */
export async function opened(main, more = {}) {
  const kit = things();
  const files = { 'main.yml': main, ...more['files'] };
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  const app = await openFile<any>('main.yml', {
    ...kit.options,
    ...more,
    files,
    data: Object.assign(kit.data, more['data']),
  });
  kit.taken();
  const edit = (from, to) => {
    files['main.yml'] = files['main.yml'].replace(from, to);
    return app.reload();
  };
  return { ...kit, app, edit };
}
