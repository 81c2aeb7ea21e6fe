// The language server: its capabilities, and which module answers each request.

import { readFileSync } from 'node:fs';
import {
  createConnection,
  DidChangeWatchedFilesNotification,
  type Location,
  LSPErrorCodes,
  ResponseError,
  type TextDocumentPositionParams,
  TextDocumentSyncKind,
  TextDocuments,
  type TextEdit,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Reporter } from '../diagnostics/reporter';
import { fileAndLine, Source, type Span, textOf } from '../diagnostics/source';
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
import { referencesAt } from './references';
import { renamableAt, rename, renamedPart } from './rename';
import { signatureAt } from './signature';
import { declares } from './words';
import { identify, nameOf, Workspace } from './workspace';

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

  const locate = (span: Span): Location => ({
    uri: workspace.uriOf(span.source === STANDARD_SOURCE ? standardFile : span.source.name),
    range: rangeOf(span),
  });
  const refuse = (reason: string): ResponseError => new ResponseError(LSPErrorCodes.RequestFailed, reason);
  const sourceOf = (uri: string): Source => new Source(nameOf(uri), documents.get(uri)?.getText() ?? '');
  const atCursor =
    <Answer>(answer: (cursor: Cursor) => Answer | undefined) =>
    ({ textDocument: { uri }, position }: TextDocumentPositionParams): Answer | null => {
      const document = documents.get(uri);
      const [analysis] = document ? workspace.programsOf(nameOf(uri)) : [];
      const file = analysis?.program?.files.find(({ source }) => identify(source.name) === identify(nameOf(uri)));
      return (document && analysis && file && answer(new Cursor(file, document.offsetAt(position), analysis))) ?? null;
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
        completionProvider: { triggerCharacters: ['.', '"', "'"] },
        codeActionProvider: { codeActionKinds: ['quickfix'] },
        definitionProvider: true,
        documentFormattingProvider: true,
        documentSymbolProvider: true,
        hoverProvider: true,
        referencesProvider: true,
        // The protocol allows the options only for a client that asks for them.
        renameProvider: capabilities.textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
        signatureHelpProvider: { triggerCharacters: ['(', ',', '<'] },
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
      return name && locate(name);
    }),
  );
  connection.onSignatureHelp(atCursor(signatureAt));

  connection.onReferences((request) =>
    atCursor((cursor) =>
      referencesAt(cursor, workspace)
        ?.words.filter(({ role }) => request.context.includeDeclaration || !declares(role))
        .map(({ span }) => locate(span)),
    )(request),
  );
  connection.onPrepareRename(
    atCursor((cursor) => {
      const found = renamableAt(cursor, workspace, standardFile);
      if ('refusal' in found) return refuse(found.refusal);
      const span = renamedPart(found.word, found.role);
      return { range: rangeOf(span), placeholder: textOf(span) };
    }),
  );
  connection.onRenameRequest((request) => {
    // Closed files are edited too, so what was read of them earlier will not do.
    diskChanged();
    return atCursor((cursor) => {
      const found = renamableAt(cursor, workspace, standardFile);
      const result = 'refusal' in found ? found : rename(found, request.newName, workspace);
      if ('refusal' in result) return refuse(result.refusal);
      const changes = new Map<string, TextEdit[]>();
      for (const { uri, range } of result.spans.map(locate))
        changes.set(uri, [...(changes.get(uri) ?? []), { range, newText: result.newText }]);
      return { changes: Object.fromEntries(changes) };
    })(request);
  });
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
    if (refusal) return refuse(`${fileAndLine(refusal.span)}: ${refusal.message}`);
    return newText === undefined || newText === source.text
      ? []
      : [{ range: rangeOf(source.span(0, source.text.length)), newText }];
  });

  documents.listen(connection);
  connection.listen();
}
