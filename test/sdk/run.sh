#!/usr/bin/env bash
# Installs Firebase's own clients outside the project, and runs suites written with them against `serve`.
set -euo pipefail
cd "$(dirname "$0")/../.."
node -e 'require("./test/support/browser.cjs").findChromium()'
node .build/build.mjs

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
echo '{}' > "$work/package.json"
cp .npmrc "$work"
(cd "$work" && npm install --no-audit --no-fund --ignore-scripts --loglevel=error \
  firebase@12.19.0 @firebase/rules-unit-testing@5.0.2 firebase-admin@13.10.0)
export NODE_PATH="$work/node_modules"

node bin/rules-compile.js serve samples/blog.bolt --port 0 --quiet -- node --test test/sdk/*.test.cjs
node --test test/sdk/command.cjs

if [ -d ../shared ]; then
  node bin/rules-compile.js serve --port 0 --quiet -- node ../shared/tools/sdk.cjs
fi
