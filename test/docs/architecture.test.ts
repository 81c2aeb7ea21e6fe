import { readdirSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { CHECKS } from '../../src/checks/registry';
import { PROJECT, readProjectFile } from '../support/command';
import { blocksIn, sectionsOf } from './blocks';

const LAYERS = Array.from(
  sectionsOf('docs/architecture.md', '##')
    .get('Folders')
    .matchAll(/^\| `src\/([a-z]+)/gm),
  ([, name]) => name,
);
const FILES = readdirSync(`${PROJECT}/src`, { recursive: true, encoding: 'utf8' }).filter((name) =>
  /\.m?ts$/.test(name),
);

const layerOf = (path) => LAYERS.indexOf(/^[a-z]+/.exec(path)[0]);
const importsOf = (file) =>
  Array.from(readProjectFile(`src/${file}`).matchAll(/(?:from |import\(|import )'([^']+)'/g), ([, path]) => path);

test('the table names every folder', () => {
  expect(FILES.filter((file) => layerOf(file) < 0)).toEqual([]);
});

test('the diagram names only folders that exist', () => {
  const [diagram] = blocksIn(readProjectFile('docs/architecture.md'));
  expect(readdirSync(`${PROJECT}/src`)).toEqual(expect.arrayContaining(diagram.code.match(/\w+(?=\/)/g)));
});

test('imports point one way', () => {
  const upward = FILES.flatMap((file) =>
    importsOf(file)
      .filter((path) => path.startsWith('.') && layerOf(posix.join(posix.dirname(file), path)) > layerOf(file))
      .map((path) => `${file} imports ${path}`),
  );
  expect(upward).toEqual([]);
});

test('each check is one file, named after its code, that imports no other check', () => {
  const files = [...new Set(CHECKS.map(({ code }) => `checks/${code}.ts`))];
  const others = ['checks/check.ts', 'checks/registry.ts'];
  expect(FILES.filter((file) => /^checks\/[^/]*$/.test(file)).sort()).toEqual([...files, ...others].sort());
  expect(files.flatMap(importsOf).filter((path) => files.includes(`checks/${path.slice(2)}.ts`))).toEqual([]);
});

test.each(['bind', 'generate'])('the files of %s/ form no circle', (folder) => {
  const reaches = (file, chain) =>
    importsOf(file)
      .filter((path) => path.startsWith('./'))
      .map((path) => `${folder}/${path.slice(2)}.ts`)
      .flatMap((next) =>
        next === chain[0] ? [chain.join(' → ')] : chain.includes(next) ? [] : reaches(next, [...chain, next]),
      );
  expect(FILES.filter((file) => file.startsWith(`${folder}/`)).flatMap((file) => reaches(file, [file]))).toEqual([]);
});

test('only the last four folders use Node', () => {
  const usesNode = (file) =>
    importsOf(file).some((path) => path.startsWith('node:')) ||
    /\b(process|Buffer)\./.test(readProjectFile(`src/${file}`));
  expect(FILES.filter((file) => layerOf(file) < LAYERS.length - 4 && usesNode(file))).toEqual([]);
});
