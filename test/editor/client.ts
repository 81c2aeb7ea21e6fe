import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, vi } from 'vitest';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { BIN } from '../support/command';

/** A client of the real server. In a text, `‸` marks the cursor. */
export async function connect(root, node = []) {
  const server = spawn(process.execPath, [...node, BIN, 'lsp', '--stdio'], { cwd: root });
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  const stop = () => {
    connection.dispose();
    server.kill();
  };
  const published = new Map();
  connection.onNotification(
    'textDocument/publishDiagnostics',
    ({ uri, diagnostics }) => void published.set(uri, diagnostics),
  );
  const logged = [];
  connection.onNotification('window/logMessage', ({ message }) => void logged.push(message));
  connection.listen();
  const uriOf = (name) => pathToFileURL(join(root, name)).href;
  const { capabilities } = await connection.sendRequest('initialize', {
    processId: null,
    rootUri: uriOf(''),
    capabilities: { textDocument: { rename: { prepareSupport: true } } },
  });

  const versions = new Map();
  const type = async (name, marked) => {
    const text = marked.replace('‸', '');
    const version = (versions.get(name) ?? 0) + 1;
    versions.set(name, version);
    const textDocument = { uri: uriOf(name), languageId: 'bolt', version, text };
    await connection.sendNotification(`textDocument/${version === 1 ? 'didOpen' : 'didChange'}`, {
      textDocument,
      contentChanges: [{ text }],
    });
    const lines = marked.split('‸')[0].split('\n');
    return { line: lines.length - 1, character: lines.at(-1).length };
  };
  const ask = async (method, marked, name = 'rules.bolt', more = {}) => {
    const position = await type(name, marked);
    const range = { start: position, end: position };
    return connection.sendRequest(`textDocument/${method}`, {
      textDocument: { uri: uriOf(name) },
      position,
      range,
      context: { diagnostics: [] },
      ...more,
    });
  };
  const shows = (name, expected) =>
    vi.waitFor(
      () =>
        expect(published.get(uriOf(name))?.map(({ range, code }) => `${range.start.line + 1} ${code}`)).toEqual(
          expected,
        ),
      { timeout: 30_000 },
    );
  return { type, ask, shows, uriOf, server, connection, published, logged, capabilities, stop };
}
