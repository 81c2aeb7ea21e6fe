// The examples that end each `--help` page. test/docs/commands.test.ts runs them.

type Example = readonly [purpose: string, command: string];

const EXAMPLES: ReadonlyMap<string, readonly Example[]> = new Map([
  [
    'rules-compile',
    [
      ['Compile rules.bolt to rules.json', 'rules-compile rules.bolt'],
      ['Print the rules, and write no file', 'rules-compile rules.bolt -o -'],
      ['Show the options of a command', 'rules-compile check --help'],
    ],
  ],
  [
    'check',
    [
      ['Look for security holes, and fail if there is one', 'rules-compile check --strict rules.bolt'],
      ['List who can do what under JSON rules', 'rules-compile check --access rules.json'],
      [
        'Draw that as a page, with the findings beside it',
        'rules-compile check --format html rules.json > access.html',
      ],
    ],
  ],
  [
    'diff',
    [
      ['Prove that the Bolt decides as the JSON does', 'rules-compile diff rules.json rules.bolt'],
      [
        'Prove that nobody has gained access since the last commit',
        'rules-compile diff --base HEAD rules.bolt --fail-on gain',
      ],
    ],
  ],
  [
    'test',
    [['Run a test file, and list what it has not tried', 'rules-compile test rules.bolt rules.test.json --coverage']],
  ],
  ['serve', [['Run a suite against the rules, then stop', 'rules-compile serve rules.bolt --port 0 -- npm test']]],
  [
    'explain',
    [
      ['A read by a signed-out caller', 'rules-compile explain rules.bolt read /users/ann'],
      ['A write by the user bob', `rules-compile explain rules.bolt write /users/ann '{"name": "Ann"}' --auth bob`],
    ],
  ],
  ['types', [['Write the declarations for an app to import', 'rules-compile types rules.bolt -o database.d.ts']]],
  ['decompile', [['Start a Bolt file from the rules that you have', 'rules-compile decompile rules.json -o app.bolt']]],
  [
    'init',
    [
      ['See what would change in the project around this folder', 'rules-compile init --dry-run'],
      ['Make those changes', 'rules-compile init'],
    ],
  ],
  [
    'fmt',
    [
      ['Format a file in place', 'rules-compile fmt rules.bolt'],
      ['Fail if it is not formatted', 'rules-compile fmt --check rules.bolt'],
    ],
  ],
  ['lsp', [['The command to give your editor for .bolt files', 'npx --no-install rules-compile lsp']]],
]);

export function examplesFor(command: string): string {
  const examples = EXAMPLES.get(command) ?? [];
  const lines = examples.map(([purpose, line]) => `  # ${purpose}\n  $ ${line}`);
  return `\n${examples.length === 1 ? 'Example' : 'Examples'}:\n${lines.join('\n\n')}`;
}
