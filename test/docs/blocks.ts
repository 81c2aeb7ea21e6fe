import { readdirSync } from 'node:fs';
import { PROJECT, readProjectFile } from '../support/command';

export const PAGES = ['README.md', ...readdirSync(`${PROJECT}/docs`).map((name) => `docs/${name}`)];

/** The fenced blocks of a text, with the words after the language. */
export function blocksIn(text) {
  return Array.from(text.matchAll(/^```(\w+)(.*)\n([\s\S]*?)^```$/gm), ([whole, language, info, code]) => {
    const words = info.split(' ').filter(Boolean);
    return { whole, language, words, code, file: words.find((word) => word.includes('.')) };
  });
}

/** The sections of a page under headings of one level, by heading. */
export function sectionsOf(page, marks) {
  const [, ...sections] = readProjectFile(page).split(new RegExp(`^${marks} `, 'm'));
  return new Map(sections.map((section) => [section.slice(0, section.indexOf('\n')), section]));
}
