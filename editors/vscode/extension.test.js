"use strict";

// These tests run without VS Code: they stand in for its API and for
// the language client. They check the extension's own logic.

const assert = require("node:assert/strict");
const Module = require("node:module");
const test = require("node:test");
const manifest = require("./package.json");

function load(overrides) {
  const editor = { values: overrides, clients: [], errors: [] };
  const declared = manifest.contributes.configuration.properties;
  const fakes = {
    vscode: {
      commands: { registerCommand() {} },
      window: { createOutputChannel() {}, showErrorMessage: (message) => editor.errors.push(message) },
      workspace: {
        getConfiguration: (section) => ({ get: (key) => editor.values[key] ?? declared[`${section}.${key}`].default }),
        onDidChangeConfiguration(listener) {
          editor.change = (key, value) => {
            editor.values[key] = value;
            return listener({ affectsConfiguration: (name) => `linqls.${key}`.startsWith(name) });
          };
        },
      },
    },
    "vscode-languageclient/node": {
      LanguageClient: class {
        constructor(id, name, server, options) {
          Object.assign(this, { server, options, sent: [] });
          editor.clients.push(this);
        }
        async start() {
          if (this.server.command === "missing") throw new Error("ENOENT");
          this.running = true;
        }
        async stop() { this.running = false; }
        isRunning() { return this.running; }
        sendNotification(method, params) { this.sent.push([method, params]); }
      },
    },
  };
  const original = Module._load;
  Module._load = (name, ...rest) => fakes[name] ?? original(name, ...rest);
  delete require.cache[require.resolve("./extension.js")];
  editor.extension = require("./extension.js");
  Module._load = original;
  return editor;
}

test("every declared setting but the command reaches the server", async () => {
  const editor = load({ dialect: "mysql" });
  await editor.extension.activate({ subscriptions: [] });
  const [client] = editor.clients;
  const sent = client.options.initializationOptions();
  const declared = Object.keys(manifest.contributes.configuration.properties);
  assert.deepEqual(["command", ...Object.keys(sent)].map((key) => `linqls.${key}`), declared);
  assert.equal(sent.dialect, "mysql");

  await editor.change("dialect", "postgres");
  assert.equal(client.sent[0][1].settings.linqls.dialect, "postgres");
});

test("a new command restarts the server", async () => {
  const editor = load({});
  await editor.extension.activate({ subscriptions: [] });
  await editor.change("command", ["go", "tool", "linqls"]);
  assert.deepEqual(editor.clients.map((client) => client.running), [false, true]);
  assert.deepEqual(editor.clients[1].server, { command: "go", args: ["tool", "linqls"] });
  await editor.extension.deactivate();
  assert.equal(editor.clients[1].running, false);
});

test("a missing server names the setting to change", async () => {
  const editor = load({ command: ["missing"] });
  await editor.extension.activate({ subscriptions: [] });
  assert.match(editor.errors[0], /Cannot start missing: ENOENT.*linqls\.command/);
});

test("a repository cannot choose the database", () => {
  assert.equal(manifest.contributes.configuration.properties["linqls.dsn"].scope, "machine");
});
