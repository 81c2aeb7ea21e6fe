#!/usr/bin/env bash
# Installs the packed package beside the real Firebase CLI, outside the project, and deploys through it offline.
set -euo pipefail
project=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

(cd "$project" && npm pack --loglevel=error --pack-destination "$work" > /dev/null)
cd "$work"
echo '{}' > package.json
npm install --no-audit --no-fund --ignore-scripts --loglevel=error firebase-tools@15.37.0 ./rules-compile-*.tgz
cp "$project"/test/firebase/*.cjs .
XDG_CONFIG_HOME="$work/config" node deploy.cjs
