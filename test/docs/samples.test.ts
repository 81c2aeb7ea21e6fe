import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT, run, SAMPLES, sampleFiles } from '../support/command';

test.each(SAMPLES)('the JSON beside %s is current', async (sample) => {
  await expect(run([sample, '-o', '-']).stdout).toMatchFileSnapshot(join(PROJECT, sample.replace('.bolt', '.json')));
});

test.each(SAMPLES)('%s passes its tests, and so does its JSON', (sample) => {
  for (const rules of [sample, sample.replace('.bolt', '.json')]) {
    const { status, stdout } = run(['test', rules, sample.replace('.bolt', '.test.json')]);
    expect(stdout).toMatch(/^\d\d passed, 0 failed\n$/);
    expect(status).toBe(0);
  }
});

test.each(SAMPLES)('%s has no warnings', (sample) => {
  expect(run(['check', '--strict', sample, sample.replace('.bolt', '.json')])).toEqual({
    status: 0,
    stdout: '',
    stderr: expect.stringMatching(/^No findings\. (\d) of \1 promises? proved\.\n$/),
  });
});

test('the samples are formatted', () => {
  expect(run(['fmt', '--check', ...sampleFiles()])).toEqual({ status: 0, stdout: '', stderr: '' });
});
