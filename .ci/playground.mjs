// Drives examples/playground in a real Chromium. With a folder as its argument, it saves screenshots there.
import assert from 'node:assert';
import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';

const script = fileURLToPath(new URL('../examples/playground/serve.mjs', import.meta.url));
const executablePath = process.env.CHROMIUM ?? execSync('command -v chromium', { encoding: 'utf8' }).trim();
const browser = await chromium.launch({ executablePath, args: ['--disable-background-networking', '--disable-quic'] });
const server = spawn(process.execPath, [script], {
  env: { ...process.env, PORT: '0' },
  stdio: ['ignore', 'pipe', 'inherit'],
});

try {
  const [url] = String(await once(server.stdout, 'data')).match(/http\S+/);
  const page = await browser.newPage({ viewport: { width: 1200, height: 540 } });
  const errors = [];
  page.on('pageerror', (error) => errors.push(error));
  const shows = (selector, text) => page.locator(selector, { hasText: text }).first().waitFor({ timeout: 10_000 });
  const picture = (name) =>
    process.argv[2] && page.screenshot({ path: `${process.argv[2]}/${name}.png`, fullPage: true });

  await page.goto(url);
  await shows('#result', 'URL https://shop.example/v1');
  await picture('laptop');

  await page.fill('#opt', 'stage=dev');
  await shows('#result', '"shop_dev"');
  await page.fill('#env', 'DB_PORT=6000');
  await shows('#result', 'port: 6000');

  await page.click('[data-path="db.port"]');
  await page.click('#steps button:text("base.yml:4")');
  await shows('[aria-selected=true]', 'base.yml');
  await shows('.cm-activeLine', 'DB_PORT');

  await page.keyboard.press('Control+End');
  await page.keyboard.insertText('"<b>key</b>": <img src=x onerror=alert(1)>\n');
  await shows('#result', '<b>key</b>: "<img src=x');
  await page.keyboard.insertText('slip: ${self:db.hots} <i>');
  await shows('#problems .error', /base\.yml:8 .*Did you mean "db\.host"/);
  await shows('.cm-lintRange-error', '${self:db.hots}');
  assert.strictEqual(await page.locator('main :is(b, i, img[src=x])').count(), 0, 'Typed text is never markup.');

  await page.setViewportSize({ width: 375, height: 700 });
  assert.strictEqual(
    await page.evaluate('document.documentElement.scrollWidth'),
    375,
    'A phone need not scroll sideways.',
  );
  await picture('phone');

  // Only a browser refuses `fetch` as the method of another object.
  const { outputFiles } = await build({
    stdin: { contents: "export { load } from 'yaml-fill';", resolveDir: fileURLToPath(new URL('..', import.meta.url)) },
    bundle: true,
    globalName: 'ours',
    write: false,
  });
  await page.addScriptTag({ content: outputFiles[0].text });
  assert.strictEqual(
    await page.evaluate("ours.load('!fill:fetch style.css', { data: { fetch } }).then(({ status }) => status)"),
    200,
  );

  assert.deepStrictEqual(errors, []);
  console.log('The playground works in Chromium.');
} finally {
  server.kill();
  await browser.close();
}
