#!/usr/bin/env bash
# Builds rules-compile.vsix from a built clone. Its tools are installed in a temporary folder, not in the project.
set -euo pipefail
project=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cd "$work"
echo '{}' > package.json
npm install --no-audit --no-fund --ignore-scripts --loglevel=error vscode-languageclient@9.0.1 @vscode/vsce@2.32.0

mkdir -p extension/server
cp "$project/grammar/vscode/extension.js" source.js
"$project/node_modules/.bin/esbuild" source.js --bundle --platform=node --external:vscode --log-level=warning --outfile=extension/extension.js
cp "$project/grammar/vscode/manifest.json" extension/package.json
cp "$project"/{LICENSE,grammar/bolt.tmLanguage.json,grammar/vscode/language-configuration.json,dist/THIRD-PARTY-LICENSES.txt,dist/standard.bolt} extension/
cp "$project"/dist/cli/{start,commands,lsp,access-worker}.js extension/server/
# The solver cannot be bundled, so it travels as packages.
mkdir extension/server/node_modules
cp -RL "$project"/node_modules/{z3-solver,async-mutex,tslib} extension/server/node_modules/
cat node_modules/{vscode-languageclient,semver,minimatch,brace-expansion,balanced-match}/[Ll][Ii][Cc]* >> extension/THIRD-PARTY-LICENSES.txt

cd extension
../node_modules/.bin/vsce package --no-dependencies --allow-missing-repository --out "$project/rules-compile.vsix"
