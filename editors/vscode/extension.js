"use strict";

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const serverSettings = ["dialect", "dsn", "buildTags", "strict", "scans", "generateOnSave"];

let client;
let restarts = Promise.resolve();

function settings() {
  const configuration = vscode.workspace.getConfiguration("linqls");
  return Object.fromEntries(serverSettings.map((key) => [key, configuration.get(key)]));
}

async function start(outputChannel) {
  const [command, ...args] = vscode.workspace.getConfiguration("linqls").get("command");
  const starting = new LanguageClient("linqls", "linqls", { command, args }, {
    // SQL files are sent too, so that an unsaved edit to the DDL counts.
    documentSelector: ["go", "sql"].map((language) => ({ scheme: "file", language })),
    initializationOptions: settings,
    middleware: { workspace: { configuration: (params) => params.items.map(settings) } },
    outputChannel,
  });
  try {
    await starting.start();
    client = starting;
  } catch (error) {
    vscode.window.showErrorMessage(
      `Cannot start ${command}: ${error.message ?? error}. Put linqls on PATH, or set linqls.command.`,
    );
  }
}

async function stop() {
  const stopping = client;
  client = undefined;
  if (stopping?.isRunning()) {
    await stopping.stop();
  }
}

function activate(context) {
  const output = vscode.window.createOutputChannel("linqls");
  const restart = () => {
    const begin = () => start(output);
    restarts = restarts.then(stop).then(begin, begin);
    return restarts;
  };
  context.subscriptions.push(
    output,
    vscode.commands.registerCommand("linqls.restart", restart),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration("linqls.command")) {
        return restart();
      }
      if (event.affectsConfiguration("linqls")) {
        return client?.sendNotification("workspace/didChangeConfiguration", { settings: { linqls: settings() } });
      }
    }),
  );
  return restart();
}

module.exports = { activate, deactivate: () => restarts.then(stop) };
