import { cpSync, existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { compileProgram } from '../../src/generate/compile-program';
import { install, PROJECT, readProjectFile, runNode, scratch } from '../support/command';
import { blocksIn, PAGES } from './blocks';
import { commandsIn, runLine } from './shell';

async function transcript(block, folder) {
  let text = '';
  for (const line of commandsIn(block)) text += `$ ${line}\n${(await runLine(line, folder)).output}`;
  return text;
}

test.each(PAGES)('the examples of %s work, and show their real output', async (page) => {
  const folder = install(scratch(), 'vitest');
  cpSync(join(PROJECT, 'samples'), folder.path('samples'), { recursive: true });
  let text = readProjectFile(page);
  for (const block of blocksIn(text)) {
    const { whole, language, words, code, file } = block;
    if (file) folder.write(file, code);
    if (language === 'bolt' && !words.includes('wrong') && !words.includes('right')) {
      const { problems } = compileProgram(
        [{ name: 'example.bolt', content: code }],
        { read: folder.read },
        { pathsOptional: true },
      );
      expect(problems.length > 0, code).toBe(words.includes('error'));
    } else if (language === 'js' && !words.includes('sdk')) {
      const { status, output } = file.includes('.test.')
        ? runNode(folder, 'vitest/vitest.mjs', 'run', file)
        : runNode(folder, file);
      expect(status, output).toBe(0);
    } else if (language === 'console') {
      const real = await transcript(block, folder);
      text = text.replace(whole, () => `\`\`\`console\n${real}\`\`\``);
    }
  }
  await expect(text).toMatchFileSnapshot(join(PROJECT, page));
});

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  const broken = Array.from(readProjectFile(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)).filter(
    ([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      if (!existsSync(join(PROJECT, target))) return true;
      return (
        anchor &&
        !Array.from(readProjectFile(target).matchAll(/^#+ (.*)/gm), ([, heading]) => anchorOf(heading)).includes(anchor)
      );
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
