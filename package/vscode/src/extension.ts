// Runs `lhfluid lsp` for the Haskell files of a window, and highlights annotations.

import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { TYPES, tokens } from "./tokens";

const LANGUAGES = ["haskell", "literate haskell"];

let client: LanguageClient | undefined;
/** Restarts take turns. */
let restarting = Promise.resolve();

export function activate(context: vscode.ExtensionContext): void {
  const outputChannel = vscode.window.createOutputChannel("lhfluid");
  const fileEvents = vscode.workspace.createFileSystemWatcher("**/{*.hs,*.lhs,*.h,*.cabal,cabal.project*,package.yaml,stack.yaml}");
  const restart = () => (restarting = restarting.then(() => start(outputChannel, fileEvents)));
  const legend = new vscode.SemanticTokensLegend(Object.values(TYPES));
  const provideDocumentSemanticTokens = (document: vscode.TextDocument) => {
    const builder = new vscode.SemanticTokensBuilder(legend);
    for (const { line, start, length, type } of tokens(document.getText().split(/\r\n|\r|\n/))) {
      builder.push(new vscode.Range(line, start, line, start + length), type);
    }
    return builder.build();
  };
  context.subscriptions.push(
    outputChannel,
    fileEvents,
    vscode.commands.registerCommand("lhfluid.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("lhfluid") && restart()),
    vscode.languages.registerDocumentSemanticTokensProvider(LANGUAGES, { provideDocumentSemanticTokens }, legend),
  );
  void restart();
}

async function start(outputChannel: vscode.OutputChannel, fileEvents: vscode.FileSystemWatcher): Promise<void> {
  await deactivate();
  const settings = vscode.workspace.getConfiguration("lhfluid");
  const command = settings.get("path", "lhfluid");
  const documentSelector = LANGUAGES.map((language) => ({ scheme: "file", language }));
  const server = { command, args: ["lsp", ...settings.get<string[]>("arguments", [])] };
  client = new LanguageClient("lhfluid", server, { documentSelector, outputChannel, synchronize: { fileEvents } });
  try {
    await client.start();
  } catch {
    client = undefined;
    void vscode.window.showErrorMessage(`Cannot run "${command} lsp". Install lhfluid, or set lhfluid.path.`);
  }
}

export async function deactivate(): Promise<void> {
  const running = client;
  client = undefined;
  await running?.dispose().catch(() => undefined);
}
