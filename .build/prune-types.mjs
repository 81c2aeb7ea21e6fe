// `tsc` declares every module. This removes the declarations that no entry point of the package reaches.

import { readdirSync, readFileSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(join(dirname(fileURLToPath(import.meta.url)), '..'));

const entries = Object.values(JSON.parse(readFileSync('package.json', 'utf8')).exports);
const reached = new Set(entries.flatMap(({ types }) => (types ? [join(types)] : [])));
for (const file of reached)
  for (const [, path] of readFileSync(file, 'utf8').matchAll(/(?:from |import[ (])['"](\.[^'"]*?)(?:\.js)?['"]/g))
    reached.add(join(dirname(file), `${path}.d.ts`));

// In reverse, a folder comes after what it holds.
for (const name of readdirSync('dist/types', { recursive: true }).sort().reverse()) {
  const path = join('dist/types', name);
  if (statSync(path).isFile()) {
    if (!reached.has(path)) rmSync(path);
  } else if (readdirSync(path).length === 0) rmdirSync(path);
}
