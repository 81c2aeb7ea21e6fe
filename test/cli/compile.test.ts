import { spawnSync } from 'node:child_process';
import { chmodSync, linkSync, lstatSync, statSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BIN, readProjectFile, run, scratch } from '../support/command';

const GOOD = 'path /b { read() { true } }\npath /a { write() { auth != null } }';
const RULES = { rules: { b: { '.read': 'true' }, a: { '.write': 'auth != null' } } };
const WARNS = 'path /a { read() { true } helper() { true } }';

const shell = (folder, command) =>
  spawnSync('sh', ['-c', command.replaceAll('RC', `"${process.execPath}" "${BIN}"`)], {
    cwd: folder.root,
    encoding: 'utf8',
  });

describe('files', () => {
  test.each([
    [['app'], 'app.json'],
    [['./app.bolt'], 'app.json'],
    [['app', '-o', 'out'], 'out.json'],
    [['--output', 'out.rules', '-d', 'app'], 'out.rules'],
  ])('%j writes %s', (args, output) => {
    const folder = scratch({ 'app.bolt': GOOD });
    expect(folder.run(args)).toMatchObject({ status: 0, stdout: '' });
    expect(JSON.parse(folder.read(output))).toEqual(RULES);
    expect(folder.list()).toEqual(['app.bolt', output].sort());
  });

  test('several files are one program, and a file that is also imported loads once', () => {
    const folder = scratch({ 'a.bolt': 'import "lib/t.bolt"; path /a is T;', 'lib/t.bolt': 'type T = String;' });
    symlinkSync('lib', folder.path('alias'));
    expect(JSON.parse(folder.run(['a', 'alias/t.bolt']).stdout)).toEqual({
      rules: { a: { '.validate': 'newData.isString()' } },
    });
  });

  test('--compact is one line with sorted keys', () => {
    expect(run(['--compact'], { input: GOOD }).stdout).toBe(
      '{"rules":{"a":{".write":"auth != null"},"b":{".read":"true"}}}\n',
    );
  });

  test('an error leaves the output as it was, and prints no rules', () => {
    const folder = scratch({ 'app.bolt': 'path /a is Nope;', 'app.json': 'old' });
    expect(folder.run(['app'])).toMatchObject({ status: 1, stdout: '' });
    expect([folder.read('app.json'), folder.list()]).toEqual(['old', ['app.bolt', 'app.json']]);
  });

  test('the output keeps its link and its permissions', () => {
    const folder = scratch({ 'app.bolt': GOOD, 'real.json': 'old' });
    chmodSync(folder.path('real.json'), 0o600);
    symlinkSync('real.json', folder.path('app.json'));
    folder.run(['app']);
    expect(JSON.parse(folder.read('real.json'))).toEqual(RULES);
    expect([
      lstatSync(folder.path('app.json')).isSymbolicLink(),
      statSync(folder.path('real.json')).mode & 0o777,
    ]).toEqual([true, 0o600]);
  });

  test.each([
    'RC app.txt -o ./app.txt',
    'RC app.txt -o linked.json',
    'RC -o app.txt < app.txt',
    'echo \'import "app.txt";\' | RC -o app.txt',
  ])('%s spares its input', (command) => {
    const folder = scratch({ 'app.txt': GOOD });
    linkSync(folder.path('app.txt'), folder.path('linked.json'));
    expect(shell(folder, command).status).toBe(2);
    expect([folder.read('app.txt'), folder.read('linked.json')]).toEqual([GOOD, GOOD]);
  });

  test('large output through a slow pipe is complete, and a closed pipe is no error', () => {
    const folder = scratch({ 'app.bolt': require('../bench/inputs.cjs').program(500) });
    shell(folder, 'RC < app.bolt | (sleep 1; cat > out.json)');
    expect(Object.keys(JSON.parse(folder.read('out.json')).rules)).toHaveLength(500);
    expect(shell(folder, 'RC < app.bolt | head -1')).toMatchObject({ stdout: '{\n', stderr: '' });
  });
});

describe('usage', () => {
  test.each([
    [['--nope']],
    [['missing']],
    [['diff']],
    [['chek']],
    [['app', '-o', '.']],
    [['app', '-o', 'app.bolt/inside.json']],
    [['--format', 'xml']],
    [['--watch']],
    [['--verify']],
    [['test', 'app']],
  ])('%j is a plain error with status 2', (args) => {
    const { status, stdout, stderr } = scratch({ 'app.bolt': GOOD }).run(args);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(/^error: /);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  test('-v and -h', () => {
    expect(run(['-v'])).toMatchObject({
      status: 0,
      stdout: `${JSON.parse(readProjectFile('package.json')).version}\n`,
    });
    expect(run(['-h']).stdout).toContain('Usage: rules-compile');
  });

  // util-linux's `script` gives the command a terminal.
  test.runIf(spawnSync('script', ['-V']).status === 0)(
    'a terminal gets help and colour, unless NO_COLOR is set',
    () => {
      const folder = scratch({ 'bad.bolt': 'path /a is Nope;' });
      const onTerminal = (command) =>
        shell(folder, `script -qc 'env -u NO_COLOR TERM=xterm ${command}' /dev/null`).stdout;
      expect(onTerminal('RC')).toContain('Usage: rules-compile');
      expect(onTerminal('RC bad')).toContain('\x1b[31m');
      expect(onTerminal('NO_COLOR=1 RC bad')).toMatch(/^bad\.bolt:1:12: error/);
    },
  );
});

describe('diagnostics', () => {
  test('--strict fails on a warning', () => {
    expect(run([], { input: WARNS }).status).toBe(0);
    expect(run(['--strict'], { input: WARNS })).toMatchObject({ status: 1, stdout: '' });
  });

  test('--format json goes to standard error, or for check to standard output', () => {
    const expected = [
      { severity: 'warning', code: 'ignored-method', file: '<stdin>', line: 1, column: 27, endColumn: 33 },
    ];
    expect(JSON.parse(run(['--format', 'json'], { input: WARNS }).stderr)).toMatchObject(expected);
    expect(JSON.parse(run(['check', '--format', 'json'], { input: WARNS }).stdout)).toMatchObject(expected);
  });

  test('--format github makes one annotation of each', () => {
    const { stderr } = scratch({ 'a,b.bolt': WARNS }).run(['check', '--format', 'github', 'a,b.bolt']);
    expect(stderr).toMatch(
      /^::warning file=a%2Cb\.bolt,line=1,col=27,endLine=1,endColumn=33,title=ignored-method::.*%0Ahelp: .*\nFound 1 warning\.\n$/,
    );
  });
});

describe('--verify', () => {
  const verify = (json) => {
    const folder = scratch({ 'app.bolt': GOOD, ...(json && { 'app.json': json }) });
    const result = folder.run(['app', '--verify']);
    expect(json ? folder.read('app.json') : folder.list()).toEqual(json ?? ['app.bolt']);
    return result;
  };

  test('ignores layout and key order', () => {
    expect(verify('// c\n{"rules":{"a":{".write":"auth\n!= null"},"b":{".read":true}}}')).toEqual({
      status: 0,
      stdout: '',
      stderr: '',
    });
  });

  test('shows the rules that differ', () => {
    const { status, stderr } = verify('{"rules":{"a":{".write":true},"b":{".read":true},"c":{".read":true}}}');
    expect(status).toBe(1);
    expect(stderr).toContain('  /a/.write\n    - true\n    + auth != null\n  /c/.read\n    - true\n');
  });

  test('fails if the file is missing or damaged', () => {
    expect([verify(undefined).status, verify('{').status]).toEqual([1, 1]);
  });
});
