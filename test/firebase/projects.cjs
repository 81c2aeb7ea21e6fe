// Projects that test/cli/init.test.ts gives to `init`, and that deploy.cjs also takes through the Firebase CLI.

const manifest = (scripts, more = {}) => JSON.stringify({ ...more, scripts });
const inRoot = (scripts) => ({ 'package.json': manifest(scripts) });
const COMPILE = 'rules-compile db/app.bolt -o out.json';
const WORKSPACE = {
  'package.json': manifest({ build: 'echo root' }, { workspaces: ['db'] }),
  'db/package.json': manifest({ build: 'rules-compile app.bolt --output=../out.json' }, { name: '@app/rules' }),
};

/** The source is db/app.bolt, and its output is out.json. */
const hooked = (hook, files = {}) => ({
  'firebase.json': JSON.stringify({ database: { rules: 'out.json', predeploy: [hook] } }),
  'db/app.bolt': 'path /old { read() { true } }\n',
  'out.json': '{"rules": {"old": {".read": "true"}}}',
  ...files,
});

const WORKING = [
  ['npx rules-compile $PROJECT_DIR/db/app.bolt -o $PROJECT_DIR/out.json'],
  [`npx rules-compile "\${RESOURCE_DIR}/db/app" -o '$RESOURCE_DIR'/out`],
  ['cd db && npx rules-compile app.bolt -o ../out.json'],
  ['cd db; npx rules-compile -o../out app || exit 1'],
  ['(cd db && npx rules-compile app) && cp db/app.json out.json'],
  ['npx rules-compile < db/app.bolt > out.json 2>/dev/null'],
  ['cat db/app.bolt | npx rules-compile > out.json'],
  ['npx rules-compile db/*.bolt -o out.json'],
  ['npm --prefix "$RESOURCE_DIR/db" run build', WORKSPACE],
  ['npm run build -w @app/rules', WORKSPACE],
  ['npm run a', inRoot({ a: 'npm run -s b -- -o out.json', b: 'rules-compile db/app.bolt' })],
  ['npm run a', inRoot({ prea: COMPILE, a: 'echo done' })],
];

/** These succeed, and leave out.json as it was. */
const REPAIRED = [
  [
    'npm --prefix functions run build',
    { ...inRoot({ build: COMPILE }), 'functions/package.json': manifest({ build: 'echo functions' }) },
  ],
  ['npm run a --ignore-scripts', inRoot({ posta: COMPILE, a: 'echo done' })],
  ['CI=1 npm run a', inRoot({ a: COMPILE })],
  ['cd db && npx rules-compile app.bolt -o out.json'],
  ['npx rules-compile db/app.bolt -o out.rules'],
  [`true || npx ${COMPILE}`],
];

const UNSURE = [
  ['node build.js', { 'build.js': '' }],
  ['npm run a', inRoot({ a: `if true; then ${COMPILE}; fi` })],
  [`npx ${COMPILE} && cp old.json out.json`, { 'old.json': '{"rules": {}}' }],
];

/** With what `init` says, and what Firebase says. */
const REFUSED = [
  ['rules outside the project', '{"database": {"rules": "../a.json"}}', /outside the project/, /outside of project/],
  ['an entry with no name', '{"database": [{"rules": "a.json"}]}', /no "instance" or "target"/, /Must supply either/],
  ['a trailing comma', '{"database": {"rules": "a.json", /* c */ }}', /1:42: .* trailing comma/, /Parse Error/],
];

const REPEATED_KEYS = '{"database": {"rules": "x.json"}, "database": {"rules": "y.json", "rules": "db/app.bolt"}}';

module.exports = { hooked, REFUSED, REPAIRED, REPEATED_KEYS, UNSURE, WORKING, WORKSPACE };
