// A process that answers `compile LIBRARY PATH TEXT OPTIONS FACTORY` with the JavaScript for a file.
// LIBRARY is the folder of the project's TypeScript, if it has one. With no compiler it gives no word.
"use strict";
const { receive, send, wordOf, valueOf } = require("./channel.cjs");
const { stripTypeScriptTypes } = require("module");

function compile(library, path, text, options, factory) {
  if (!library) {
    return path.endsWith("ts") ? stripTypeScriptTypes?.(text, { mode: "transform" }) : undefined;
  }
  const typescript = require(library);
  const compilerOptions = {
    ...JSON.parse(options),
    ...{ target: "es2022", module: text.includes("\nexport =") ? "commonjs" : "esnext" },
    ...{ jsx: "react", jsxFactory: factory, jsxFragmentFactory: factory },
  };
  const fileName = path.replace(/\.[cm]ts$/, ".ts").replace(/\.[cm]?js$/, ".jsx");
  const done = typescript.transpileModule(text, { fileName, compilerOptions, reportDiagnostics: true });
  const error = done.diagnostics.find((each) => each.file);
  if (!error) return done.outputText;
  const { line } = error.file.getLineAndCharacterOfPosition(error.start);
  throw new Error(`line ${line + 1}: ${typescript.flattenDiagnosticMessageText(error.messageText, " ")}`);
}

send("ready");
for (;;) {
  const request = receive().slice(1).map(valueOf);
  try {
    const code = compile(...request);
    send(code === undefined ? "ok" : `ok ${wordOf(code)}`);
  } catch (error) {
    send(`error ${wordOf(`cannot compile ${require("path").relative("", request[1])}: ${error.message}`)}`);
  }
}
