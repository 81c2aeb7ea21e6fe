// What the installed package must do on every Node. Each check runs in a folder of its own.
//
//   args or nodeArgs  the arguments of rules-compile, or of Node itself
//   samples           false to start without a copy of samples/
//   files, input      more files for the folder, and standard input
//   status            the exit status, 0 unless given
//   stdout, stderr    the exact text or a pattern, empty unless given
//   writes            the same for files, afterwards

const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { version } = require('../../package.json');

const sample = (name) => readFileSync(join(__dirname, '../../samples', name), 'utf8');

const OPEN = 'path /a {\n  read() { true }\n}\n';
const OPEN_RULES = '{"rules":{"a":{".read":"true"}}}';
const USE_LIBRARY = `
  const rules = generate(${JSON.stringify(OPEN)});
  console.log(JSON.stringify(rules), ['/a', '/b'].map((path) => database(rules).read(path).allowed).join());`;

function lspMessage(message) {
  const body = JSON.stringify({ jsonrpc: '2.0', ...message });
  return `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;
}

// A client waits for each answer, so the messages cannot simply be piped in.
const LSP_CLIENT = `
  const bin = require.resolve('rules-compile/package.json').replace(/package.json$/, 'bin/rules-compile.js');
  const server = require('node:child_process').spawn(process.execPath, [bin, 'lsp'], { stdio: ['pipe', 'pipe', 'inherit'] });
  const messages = ${JSON.stringify(
    [
      { id: 1, method: 'initialize', params: { processId: null, rootUri: null, capabilities: {} } },
      { id: 2, method: 'shutdown' },
      { method: 'exit' },
    ].map(lspMessage),
  )};
  let [answers, sent] = ['', 1];
  server.stdin.write(messages[0]);
  server.stdout.on('data', (chunk) => {
    answers += chunk;
    if (answers.includes('"id":' + sent)) server.stdin.write(messages[sent++]);
  });
  server.on('close', (status) => {
    console.log(answers);
    process.exitCode = status ?? 1;
  });`;

exports.CHECKS = {
  'compile standard input': { args: [], input: sample('blog.bolt'), stdout: sample('blog.json') },
  'compile a file': {
    args: ['chat/chat.bolt'],
    files: { 'chat/chat.json': '' },
    stderr: 'Wrote chat/chat.json\n',
    writes: { 'chat/chat.json': sample('chat/chat.json') },
  },
  'compile with options': { args: ['--compact'], input: OPEN, stdout: `${OPEN_RULES}\n` },
  'refuse a mistake': {
    args: [],
    input: 'path /a { read() { é + } }',
    status: 1,
    stderr: /^<stdin>:1:24: error\[syntax]/,
  },
  '--version': { args: ['--version'], stdout: `${version}\n` },
  check: { args: ['check', 'blog.bolt'], stderr: 'No findings. 2 of 2 promises proved.\n' },
  serve: {
    args: ['serve', 'blog.bolt', '--port', '0', '--quiet', '--', process.execPath, 'read.mjs'],
    files: {
      'read.mjs':
        "console.log((await fetch('http://' + process.env.FIREBASE_DATABASE_EMULATOR_HOST + '/secret.json')).status);",
    },
    stdout: '401\n',
  },
  'check a mistake': { args: ['check'], input: 'path /a is Strng;', status: 1, stderr: /Did you mean `String`/ },
  test: { args: ['test', 'blog.bolt', 'blog.test.json'], stdout: /^[1-9]\d* passed, 0 failed\n$/ },
  explain: { args: ['explain', 'blog.bolt', 'read', '/posts'], stdout: /^Allowed: read \/posts/ },
  'diff of rules that only the solver can prove alike': {
    args: ['diff', '-', 'new.bolt'],
    input: '{"rules": {"a": {".read": "now > 5"}}}',
    files: { 'new.bolt': 'path /a { read() { 6 <= now } }' },
    stdout: /^Proved/,
  },
  'diff of rules that differ': {
    args: ['diff', '-', 'new.bolt'],
    input: '{"rules": {"a": {".read": "auth != null"}}}',
    files: { 'new.bolt': OPEN },
    status: 1,
    stdout: /^Gained: anyone can read \/a /,
  },
  types: { args: ['types', 'blog.bolt'], stdout: /^export type Post = /m },
  fmt: { args: ['fmt'], input: 'path /a{read(){true}}', stdout: OPEN },
  decompile: { args: ['decompile'], input: OPEN_RULES, stdout: OPEN },
  init: {
    args: ['init'],
    samples: false,
    files: { 'firebase.json': '{}', 'app.bolt': OPEN },
    stdout: /^Changed .*firebase\.json/m,
    writes: { 'firebase.json': /"predeploy".*rules-compile.*app\.bolt/s },
  },
  lsp: { nodeArgs: ['-e', LSP_CLIENT], stdout: /"id":1,"result":.*"capabilities".*"id":2,"result":null/s },
  require: {
    nodeArgs: ['-e', `const { database, generate } = require('rules-compile');${USE_LIBRARY}`],
    stdout: `${OPEN_RULES} true,false\n`,
  },
  import: {
    nodeArgs: ['--input-type=module', '-e', `import { database, generate } from 'rules-compile';${USE_LIBRARY}`],
    stdout: `${OPEN_RULES} true,false\n`,
  },
};
