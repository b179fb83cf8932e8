import { explain, loadFile } from 'yaml-fill';
import { Editor } from './editor.mjs';
import { element, rowsOf } from './result.mjs';
import { data, ENTRY, sample } from './sample.mjs';

const $ = (id) => document.getElementById(id);
const editor = new Editor($('editor'), sample, update);
const tabs = new Map(
  Object.keys(sample).map((name) => [name, element('button', { role: 'tab', onclick: () => open(name) }, name)]),
);
let chosenKey = 'db.host';

/** In a browser, a file's path starts at `/`. */
const nameOf = ({ file }) => file?.slice(1);

function open(name) {
  editor.open(name);
  for (const [other, tab] of tabs) tab.ariaSelected = String(other === name);
}

function options() {
  const pairs = (id) =>
    Object.fromEntries([...$(id).value.matchAll(/^ *([^=\n]+?) *=(.*)$/gm)].map(([, ...pair]) => pair));
  // The load runs on the page's own thread, so it is kept small.
  return { files: editor.files, data, opt: pairs('opt'), env: pairs('env'), limits: { nodes: 1e5, textLength: 1e6 } };
}

function linkTo(position) {
  if (!tabs.has(nameOf(position)) || !position.line) return '';
  const onclick = () => {
    open(nameOf(position));
    editor.goTo(position);
  };
  return element('button', { onclick }, `${nameOf(position)}:${position.line}`);
}

async function update() {
  const problems = [];
  try {
    const value = await loadFile(ENTRY, { ...options(), onWarning: (warning) => problems.push(warning) });
    $('result').replaceChildren(...rowsOf(value, showSteps));
  } catch (error) {
    problems.unshift(...error.problems);
  }
  // The last good result stays in sight while a line is half typed.
  $('result').classList.toggle(
    'stale',
    problems.some(({ severity }) => severity === 'error'),
  );
  showProblems(
    problems.map((problem) => ({ ...problem, text: problem.message.split('\n')[0].replace(/^\S+:\d+:\d+ /, '') })),
  );
  await showSteps(chosenKey);
}

function showProblems(problems) {
  $('problems').replaceChildren(
    ...problems.map((problem) => element('li', { className: problem.severity }, linkTo(problem), ' ', problem.text)),
  );
  for (const [name, tab] of tabs) {
    const own = problems.filter((problem) => nameOf(problem) === name);
    tab.classList.toggle('faulty', own.length > 0);
    editor.mark(name, own);
  }
}

async function showSteps(key) {
  chosenKey = key;
  for (const button of $('result').querySelectorAll('button'))
    button.ariaCurrent = button.dataset.path === key ? 'true' : null;
  const { steps = [] } = await explain(ENTRY, key, options()).catch(() => ({}));
  $('explained').textContent = steps.length > 0 ? `Where ${key} came from` : '';
  $('steps').replaceChildren(...steps.map((step) => element('li', {}, linkTo(step), '  ', step.message)));
}

$('tabs').append(...tabs.values());
$('opt').oninput = $('env').oninput = update;
open(ENTRY);
await update();
