// Drives the real .vsix in code-server, which is VS Code in a browser. It needs a built checkout, a packaged extension,
// Chromium, and micromamba to install code-server. With a file name as its argument, it saves the manual's screenshot.
import assert from 'node:assert';
import { execFileSync, execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';

const checkout = fileURLToPath(new URL('..', import.meta.url));
const extension = path.join(checkout, 'editors/vscode');
const { version } = JSON.parse(fs.readFileSync(path.join(extension, 'package.json'), 'utf8'));
const TIMEOUT_MS = 60_000;

/** It is kept between runs, as it takes 430 MB. */
const installation = path.join(os.tmpdir(), 'yaml-fill-code-server');
const codeServer = path.join(installation, 'bin/code-server');
if (!fs.existsSync(codeServer)) {
  const args = ['create', '-q', '-y', '-p', installation, '--override-channels', '-c', 'conda-forge', 'code-server'];
  execFileSync('micromamba', args, { stdio: 'inherit' });
}

const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'yaml-fill-vscode-')));
const at = (name) => path.join(folder, name);
const files = {
  'shop/package.json': JSON.stringify({
    dependencies: { 'yaml-fill': '*' },
    'yaml-fill': { entry: 'config', types: 'config.d.ts' },
  }),
  'shop/config.d.ts': '// old\n',
  'shop/config/default.yml': [
    'db:',
    '  # The primary database.',
    '  host: localhost',
    '  port: 5432',
    '  # Connections for each process.',
    '  # Keep the sum below the limit of the server.',
    '  poolSize: 5',
    '  ssl: false',
    '  user: shop',
    'url: postgres://${self:db.host}/shop',
    '',
  ].join('\n'),
  'shop/config/production.yml': '# What differs in production.\nurl: ${env:DATABASE_URL}\ndb:\n  hots: db.internal\n',
  'user/User/settings.json': JSON.stringify({
    'workbench.startupEditor': 'none',
    'workbench.colorTheme': 'Default Light Modern',
    'workbench.secondarySideBar.defaultVisibility': 'hidden',
    'editor.minimap.enabled': false,
    'editor.wordBasedSuggestions': 'off',
    'files.autoSave': 'off',
    'chat.disableAIFeatures': true,
    'extensions.autoCheckUpdates': false,
    'json.schemaDownload.enable': false,
    'npm.fetchOnlinePackageInfo': false,
    'typescript.disableAutomaticTypeAcquisition': true,
    'telemetry.telemetryLevel': 'off',
  }),
};

// code-server needs its own Node first on the PATH. Under Node 20 the window opens, but no extension starts.
const env = {
  PATH: `${path.dirname(codeServer)}${path.delimiter}${process.env.PATH}`,
  HOME: folder,
  XDG_CONFIG_HOME: at('config'),
  EXTENSIONS_GALLERY: '{}',
};
const flags = ['--user-data-dir', at('user'), '--extensions-dir', at('extensions')];

async function eventually(what, holds) {
  for (const end = Date.now() + TIMEOUT_MS; !(await holds()); await delay(200)) {
    assert.ok(Date.now() < end, `Waited in vain for ${what}.`);
  }
}

async function drive(page) {
  const { keyboard } = page;
  const shows = (selector, text) => page.locator(selector, { hasText: text }).first().waitFor();
  const command = async (name) => {
    await keyboard.press('F1');
    await page.locator('.quick-input-box input').fill(`>${name}`);
    await page.locator('.quick-input-list .monaco-list-row', { hasText: name }).first().click();
  };
  const open = async (name, line, column) => {
    await page.locator('.explorer-item', { hasText: name }).first().dblclick();
    await shows('.tab.active', name);
    await page.locator('.editor-instance .view-lines').click({ position: { x: 400, y: 5 } });
    const down = Array(line - 1).fill('ArrowDown');
    for (const key of ['Control+Home', ...down, ...Array(column - 1).fill('ArrowRight')]) await keyboard.press(key);
  };
  const quickFix = async (title) => {
    await command('Quick Fix...');
    await shows('.action-widget .monaco-list-row.focused', title);
    await keyboard.press('Enter');
  };
  const savedAs = (name, pattern) =>
    eventually(`${pattern} in ${name}`, async () => {
      await command('File: Save All');
      return pattern.test(fs.readFileSync(at(`shop/${name}`), 'utf8'));
    });

  // The package is missing at first, and is installed while the editor is open.
  await page.locator('.explorer-item', { hasText: /^config$/ }).click();
  await open('production.yml', 4, 4);
  await shows('.notification-toast', 'yaml-fill is not installed for package.json');
  fs.mkdirSync(at('shop/node_modules'));
  fs.symlinkSync(checkout, at('shop/node_modules/yaml-fill'));
  await shows('.statusbar-item', 'YAML (yaml-fill)');
  await command('Notifications: Clear All Notifications');

  // A file in our language keeps its breadcrumbs and has an icon.
  await shows('.monaco-breadcrumb-item', 'hots');
  const icon = await page
    .locator('.tab.active .monaco-icon-label')
    .evaluate((label) => label.ownerDocument.defaultView.getComputedStyle(label, '::before').backgroundImage);
  assert.match(icon, /icons(?:\/|%2F)light\.svg/);

  await command('View: Focus Problems');
  await shows('.markers-panel .monaco-list-row', /"hots".*Did you mean "host"/);
  await open('production.yml', 4, 1);
  await keyboard.press('End');
  await keyboard.type('\npo');
  await shows('.suggest-widget .monaco-list-row', 'poolSize');
  await keyboard.press('Control+Space');
  await shows('.suggest-details', 'port: 5432');
  await keyboard.press('Escape');
  for (const key of ['Backspace', 'Backspace', 'Control+Space']) await keyboard.press(key);
  await shows('.suggest-widget .monaco-list-row.focused', 'host');
  for (const key of ['ArrowDown', 'ArrowDown']) await keyboard.press(key);
  await shows('.suggest-details', 'Connections for each process.');
  await page.locator('.markers-panel .monaco-list-row', { hasText: 'SYNTAX' }).waitFor({ state: 'detached' });
  await shows('.markers-panel .monaco-list-row', 'STALE_TYPES');
  if (process.argv[2]) await page.screenshot({ path: process.argv[2] });
  await keyboard.press('Enter');
  await keyboard.type('50');

  await open('production.yml', 4, 4);
  await quickFix('Change to "host"');
  await savedAs('config/production.yml', /^ {2}host: db.internal\n {2}poolSize: 50$/m);

  await command('yaml-fill: Restart Language Server');
  await open('default.yml', 3, 4);
  await eventually('the hover', async () => {
    await command('Show or Focus Hover');
    await delay(500);
    return page.locator('.monaco-hover', { hasText: 'db.host: db.internal' }).first().isVisible();
  });
  await keyboard.press('Escape');

  await command('Rename Symbol');
  await page.locator('.rename-box input').fill('server');
  await keyboard.press('Enter');
  await savedAs('config/default.yml', /server: localhost.*\$\{self:db\.server\}/s);
  await savedAs('config/production.yml', /server: db.internal/);

  await open('config.d.ts', 1, 1);
  await page.locator('.editor-instance .squiggly-warning').first().waitFor();
  await quickFix('Write the file of types');
  await savedAs('config.d.ts', /server: string/);
}

let browser;
let server;
try {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), text);
  }
  execFileSync(codeServer, [...flags, '--install-extension', path.join(extension, `yaml-fill-${version}.vsix`)], {
    env,
  });

  const offline = ['--disable-telemetry', '--disable-update-check', '--disable-proxy'];
  const args = [...flags, ...offline, '--bind-addr', '127.0.0.1:0', '--auth', 'none', '--disable-workspace-trust'];
  // The launcher is a shell script, so it gets a process group that can be ended whole.
  server = spawn(codeServer, args, { env, detached: true, stdio: ['ignore', 'pipe', 'inherit'] });
  let log = '';
  server.stdout.on('data', (bytes) => (log += bytes));
  const address = () => /http:\/\/127\.0\.0\.1:\d+\//.exec(log)?.[0];
  await eventually('code-server', address);

  browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? execSync('command -v chromium', { encoding: 'utf8' }).trim(),
    args: ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'],
  });
  const page = await browser.newPage({ viewport: { width: 1280, height: 560 } });
  page.setDefaultTimeout(TIMEOUT_MS);
  await page.route(
    ({ origin }) => `${origin}/` !== address(),
    (route) => route.abort(),
  );
  await page.goto(`${address()}?folder=${encodeURIComponent(at('shop'))}`);
  try {
    await drive(page);
  } catch (error) {
    const picture = path.join(os.tmpdir(), 'yaml-fill-vscode-failure.png');
    await page.screenshot({ path: picture });
    throw new Error(`The run failed. ${picture} shows the window.`, { cause: error });
  }
  console.log('The extension works in VS Code.');
} finally {
  await browser?.close();
  if (server?.exitCode === null) {
    process.kill(-server.pid, 'SIGKILL');
    await once(server, 'exit');
  }
  fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
