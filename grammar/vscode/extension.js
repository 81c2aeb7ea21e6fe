const { LanguageClient, TransportKind } = require('vscode-languageclient/node');

let client;

exports.activate = (context) => {
  const server = { module: context.asAbsolutePath('server/start.js'), args: ['lsp'], transport: TransportKind.stdio };
  client = new LanguageClient('rules-compile', 'Bolt', server, {
    documentSelector: [{ language: 'bolt' }],
  });
  return client.start();
};

exports.deactivate = () => client?.stop();
