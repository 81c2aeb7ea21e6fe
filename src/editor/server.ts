// The language server: its capabilities, and which module answers each request.

import { readFileSync } from 'node:fs';
import {
  createConnection,
  DidChangeWatchedFilesNotification,
  LSPErrorCodes,
  ResponseError,
  type TextDocumentPositionParams,
  TextDocumentSyncKind,
  TextDocuments,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Reporter } from '../diagnostics/reporter';
import { fileAndLine, Source } from '../diagnostics/source';
import { format } from '../format/format';
import { STANDARD_SOURCE } from '../resolve/standard';
import { parseBolt } from '../syntax/parse';
import { AccessChecks } from './access-checks';
import { completionsAt } from './completion';
import { Cursor } from './cursor';
import { definitionAt } from './definition';
import { hoverAt } from './hover';
import { outline } from './outline';
import { rangeOf } from './positions';
import { problemsByUri, quickFixes, toProtocol } from './problems';
import { nameOf, Workspace } from './workspace';

/** A burst of keystrokes is compiled once. */
const TYPING_PAUSE_MS = 50;

/** `workerFile` is the script of the thread that runs the access checks. `standardFile` holds the built-in definitions. */
export function startServer(
  input: NodeJS.ReadableStream,
  output: NodeJS.WritableStream,
  workerFile: string,
  standardFile: string,
): void {
  const connection = createConnection(input, output);
  const documents = new TextDocuments(TextDocument);
  const workspace = new Workspace();
  const access = new AccessChecks(workerFile, {
    found: () => publishSoon(),
    log: (message) => connection.console.warn(message),
  });
  let published = new Set<string>();
  let timer: NodeJS.Timeout | undefined;

  const publish = (): void => {
    access.want(workspace.openPrograms());
    const found = problemsByUri(workspace, access);
    for (const uri of new Set([...published, ...found.keys()])) {
      const diagnostics = (found.get(uri) ?? []).map((problem) => toProtocol(problem, workspace));
      void connection.sendDiagnostics({ uri, version: documents.get(uri)?.version, diagnostics });
    }
    published = new Set(found.keys());
  };
  const publishSoon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      try {
        publish();
      } catch (thrown) {
        connection.console.error(`Diagnostics failed: ${thrown instanceof Error ? thrown.stack : thrown}`);
      }
    }, TYPING_PAUSE_MS);
  };
  const diskChanged = (): void => {
    workspace.diskChanged();
    publishSoon();
  };

  const sourceOf = (uri: string): Source => new Source(nameOf(uri), documents.get(uri)?.getText() ?? '');
  const atCursor =
    <Answer>(answer: (cursor: Cursor) => Answer | undefined) =>
    ({ textDocument: { uri }, position }: TextDocumentPositionParams): Answer | null => {
      const document = documents.get(uri);
      const [analysis] = document ? workspace.programsOf(nameOf(uri)) : [];
      const file = analysis?.program?.files.find(({ source }) => workspace.uriOf(source.name) === uri);
      return (
        (document &&
          file &&
          answer(new Cursor(file, document.offsetAt(position), analysis?.schema, analysis?.rules))) ??
        null
      );
    };

  connection.onInitialize(({ workspaceFolders, rootUri, capabilities }) => {
    if (capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration) {
      const watchers = [{ globPattern: '**/*.bolt' }];
      // A client that declines only loses updates for closed files.
      connection.onInitialized(
        () =>
          void connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => undefined),
      );
    }
    workspace.folders = (workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : [])).map(nameOf);
    return {
      serverInfo: { name: 'rules-compile' },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        completionProvider: { triggerCharacters: ['.'] },
        codeActionProvider: { codeActionKinds: ['quickfix'] },
        definitionProvider: true,
        documentFormattingProvider: true,
        documentSymbolProvider: true,
        hoverProvider: true,
      },
    };
  });
  documents.onDidChangeContent(({ document }) => {
    workspace.update(document.uri, document.getText());
    publishSoon();
  });
  documents.onDidClose(({ document }) => {
    workspace.update(document.uri, undefined);
    publishSoon();
  });
  documents.onDidSave(diskChanged);
  connection.onDidChangeWatchedFiles(diskChanged);

  connection.onCompletion(atCursor(completionsAt));
  connection.onHover(atCursor(hoverAt));
  connection.onDefinition(
    atCursor((cursor) => {
      const name = definitionAt(cursor)?.name;
      if (!name) return undefined;
      return {
        uri: workspace.uriOf(name.source === STANDARD_SOURCE ? standardFile : name.source.name),
        range: rangeOf(name),
      };
    }),
  );
  connection.onCodeAction(({ textDocument, range }) => quickFixes(textDocument.uri, range, workspace, access));
  connection.onDocumentSymbol(({ textDocument }) =>
    outline(parseBolt(sourceOf(textDocument.uri), new Reporter()).statements),
  );
  connection.onDocumentFormatting(({ textDocument }) => {
    const source = sourceOf(textDocument.uri);
    const reporter = new Reporter();
    const newText = format(source, reporter, { read: (path) => workspace.textOf(path) ?? readFileSync(path) });
    // Syntax errors are on the screen already, but a refusal would go unseen.
    const refusal = reporter.problems().find(({ code }) => code === 'too-complex');
    if (refusal)
      return new ResponseError(LSPErrorCodes.RequestFailed, `${fileAndLine(refusal.span)}: ${refusal.message}`);
    return newText === undefined || newText === source.text
      ? []
      : [{ range: rangeOf(source.span(0, source.text.length)), newText }];
  });

  documents.listen(connection);
  connection.listen();
}
