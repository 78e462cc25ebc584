"use strict";
const Module = require("module");
async function load(path, source) {
  const module = new Module(path);
  module.filename = path;
  module.paths = Module._nodeModulePaths(require("path").dirname(path));
  module._compile(source, path);
  return { evaluate: globalThis.dayproof_scope, readsClock: false };
}
module.exports = { load, files: () => [], problem: () => "", packageNamed: require };
