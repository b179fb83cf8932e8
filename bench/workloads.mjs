// Writes the files that the benchmark loads.
import fs from 'node:fs';
import path from 'node:path';

export const data = { address: (id) => `http://service-${id}.internal` };
export const opt = { stage: 'prod' };

/** The one dynamic value of each service. */
export const CALL = (id) => `"{address;[${id}]}"`;
export const OPTION = () => 'api-${opt:stage}';

/** One service of 14 lines. */
const service = (id, dynamic) => `service-${id}:
  image: registry.example.test/team/service-${id}:1.${id % 40}.0
  replicas: ${(id % 5) + 1}
  enabled: ${id % 7 !== 0}
  url: ${dynamic(id)}
  ports: [80, 443, ${8000 + (id % 1000)}]
  resources:
    cpu: 0.${(id % 9) + 1}
    memory: ${((id % 8) + 1) * 128}Mi
  checks:
    - path: /health
      seconds: 10
    - path: /ready
      seconds: ${(id % 30) + 1}
`;

const range = (count, from = 0) => Array.from({ length: count }, (_, index) => from + index);
const services = (ids, dynamic) => ids.map((id) => service(id, dynamic)).join('');

export class Workloads {
  #made = 0;

  constructor(folder) {
    this.folder = folder;
  }

  /** Writes main.yml and its parts into a folder of their own. `files` is what the floor reads. */
  #write(main, parts = []) {
    const folder = path.join(this.folder, String(this.#made++));
    fs.mkdirSync(path.join(folder, 'parts'), { recursive: true });
    const entry = path.join(folder, 'main.yml');
    const files = parts.map((_, index) => path.join(folder, partName(index)));
    fs.writeFileSync(entry, main);
    files.forEach((file, index) => fs.writeFileSync(file, parts[index]));
    return { entry, files: parts.length > 0 ? files : [entry] };
  }

  oneFile(megabytes, dynamic) {
    let text = '';
    for (let id = 0; text.length < megabytes * 1e6; id++) text += service(id, dynamic);
    return this.#write(text);
  }

  folderMerge(count) {
    return this.#write('!!import/deep [parts]\n', threeEach(count, CALL));
  }

  deepMergeKey(count) {
    const sources = range(count).map((index) => `  - \${file(${partName(index)})}\n`);
    return this.#write(`<<<:\n${sources.join('')}`, threeEach(count, OPTION));
  }

  repeatedImports(count, places) {
    const imports = range(places).map((place) => `place-${place}: !!import/single ${partName(place % count)}\n`);
    return this.#write(imports.join(''), threeEach(count, CALL));
  }

  /** Each service reads a value of the next. */
  references(count) {
    return this.#write(services(range(count), (id) => `\${self:service-${(id + 1) % count}.resources.memory}`));
  }

  /** Each mapping has two references in a text, and one to its neighbour. */
  denseReferences(count) {
    const mapping = (id) => `service-${id}:
  name: name-${id}
  port: ${8000 + id}
  url: http://\${self:service-${id}.name}:\${self:service-${id}.port}/
  next: \${self:service-${(id + 1) % count}.name}
`;
    return this.#write(range(count).map(mapping).join(''));
  }

  /** A project whose config/ has two layers, with the names that node-config looks for, and an entry file over them. */
  twoLayers() {
    const folder = path.join(this.folder, String(this.#made++));
    const files = {
      'package.json': '{}',
      'config/main.yml': '!import/merge [default.yml, local.yml]\n',
      'config/default.yml': services(range(3), () => 'http://localhost'),
      'config/local.yml': 'service-1:\n  replicas: 9\n',
    };
    fs.mkdirSync(path.join(folder, 'config'), { recursive: true });
    for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
    return folder;
  }

  /** 100 files that each make a pool and a repository, with project settings and a data module. */
  typedProject(modules) {
    const part = (id) =>
      `pool-${id}: !fill:pg.Pool\n  host: \${self:host}\n  max: 5\nrepo-${id}: !fill:Repo ['\${self:pool-${id}}']\n${service(id, OPTION)}`;
    const { entry, files } = this.#write('host: db\n<<: !import/merge parts\n', range(99).map(part));
    const folder = path.dirname(entry);
    const settings = { entry: 'main.yml', opt, data: 'data.ts' };
    fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify({ 'yaml-fill': settings }));
    fs.writeFileSync(
      path.join(folder, 'data.ts'),
      "import pg from 'pg';\nclass Repo { constructor(readonly pool: pg.Pool) {} }\nexport default { pg, Repo };",
    );
    fs.symlinkSync(modules, path.join(folder, 'node_modules'));
    return { folder, files };
  }

  slowCalls(count) {
    return this.#write('- !fill wait\n'.repeat(count));
  }
}

const partName = (index) => `parts/${String(index).padStart(5, '0')}.yml`;
const threeEach = (count, dynamic) => range(count).map((index) => services(range(3, index * 3), dynamic));

/** Does for a tool's result what the tool itself cannot, so that results can be compared. It is never timed. */
export function completed(value) {
  const text = JSON.stringify(value).replace(/\{address;\[(\d+)\]\}/g, (_, id) => data.address(id));
  return JSON.parse(text.replaceAll('${opt:stage}', opt.stage));
}
