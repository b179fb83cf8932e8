// Fails if source files import each other in a circle, types included.
import fs from 'node:fs';
import path from 'node:path';

/**
 * Two groups are recursive by nature: the vocabulary's types refer to each other, and so do the parts of the pass.
 * A circle must stay inside one of them.
 */
const ALLOWED = [/^tags\/vocabulary\//, /^src\/core\/resolve\//];

const files = ['tags', 'src']
  .flatMap((top) => fs.readdirSync(top, { recursive: true }).map((name) => `${top}/${name.replaceAll('\\', '/')}`))
  .filter((file) => file.endsWith('.ts'));

const importsOf = new Map(
  files.map((file) => [
    file,
    Array.from(fs.readFileSync(file, 'utf8').matchAll(/(?:from |import\()'(\.[^']*)\.js'/g), ([, specifier]) =>
      path.posix.join(path.posix.dirname(file), `${specifier}.ts`),
    ),
  ]),
);

function reachableFrom(file) {
  const reached = new Set(importsOf.get(file));
  for (const next of reached) for (const further of importsOf.get(next) ?? []) reached.add(further);
  return reached;
}

const reachable = new Map(files.map((file) => [file, reachableFrom(file)]));
const circleOf = (file) => files.filter((other) => reachable.get(file).has(other) && reachable.get(other).has(file));
const circles = files
  .map(circleOf)
  .filter((circle) => circle.length > 0 && !ALLOWED.some((group) => circle.every((file) => group.test(file))));

for (const circle of new Set(circles.map((members) => members.join('\n  ')))) {
  console.error(`These files import each other in a circle:\n  ${circle}`);
  process.exitCode = 1;
}
