// Running the subject's file, as CommonJS or as an ES module, with all that it imports.
"use strict";
const { existsSync, readFileSync } = require("fs");
const Module = require("module");
const paths = require("path");
const { pathToFileURL } = require("url");
const vm = require("vm");
const { ask } = require("./channel.cjs");
const { resolved } = require("./resolving.cjs");

const TYPES = "dayproof-types:";
const NEEDS_COMPILING = /\.([cm]?ts|[jt]sx)$/;
const COMMONJS_NAMES = ["exports", "require", "module", "__filename", "__dirname"];
const isOwn = (path) => paths.dirname(path) === __dirname;
const loadedFiles = new Set();
// By path: the ES modules, and the exports of every other file that one of them imports.
let sources, others;

globalThis.dayproof_markup = () => ({});
// CommonJS may require TypeScript too.
for (const suffix of [".ts", ".cts"]) {
  require.extensions[suffix] = (module, path) => module._compile(ask("compile", path), path);
}

// Gives its exports, and `evaluate`, which runs code in the subject's scope if that was reached.
async function load(path, text) {
  sources = new Map();
  others = new Map();
  for (const each of Object.keys(require.cache)) {
    if (!isOwn(each) && !each.includes("/node_modules/")) delete require.cache[each];
  }
  const subject = { evaluate: undefined, require: Module.createRequire(path) };
  globalThis.dayproof_open_scope = (evaluate) => (subject.evaluate ??= evaluate);
  const open = text.replace("dayproof_open_scope()", "dayproof_open_scope((code) => eval(code))");
  loadedFiles.add(path);
  if (isCommonJS(path, open)) {
    subject.exports = runCommonJS(path, open);
  } else {
    sources.set(path, sourceModule(path, open));
    subject.exports = (await evaluated(sources.get(path))).namespace;
  }
  return subject;
}

// As Node.js does with a file whose package does not say, it goes by whether the text parses.
function isCommonJS(path, text) {
  if (/\.m[jt]s$/.test(path)) return false;
  try {
    vm.compileFunction(text.replace(/^#!/, "//"), COMMONJS_NAMES);
  } catch {
    return path.endsWith(".cjs");
  }
  return !(path.endsWith(".js") && isInModulePackage(path));
}

function isInModulePackage(path) {
  const folder = paths.dirname(path);
  const manifest = paths.join(folder, "package.json");
  if (existsSync(manifest)) return JSON.parse(readFileSync(manifest, "utf8")).type === "module";
  return folder !== path && isInModulePackage(folder);
}

function runCommonJS(path, text) {
  const module = new Module(path, null);
  Object.assign(module, { filename: path, paths: Module._nodeModulePaths(paths.dirname(path)) });
  require.cache[path] = module;
  module._compile(text, path);
  module.loaded = true;
  return module.exports;
}

function sourceModule(path, text) {
  return new vm.SourceTextModule(text, {
    identifier: path,
    initializeImportMeta(meta) {
      Object.assign(meta, { url: pathToFileURL(path).href, filename: path, dirname: paths.dirname(path) });
    },
    importModuleDynamically: async (specifier, importer) => evaluated(await imported(specifier, importer)),
  });
}

async function evaluated(module) {
  if (module.status === "unlinked") await module.link(imported);
  await module.evaluate();
  return module;
}

async function imported(specifier, { identifier: importer }) {
  if (specifier.startsWith(TYPES)) {
    return wrapper(Object.fromEntries(specifier.slice(TYPES.length).split(",").map((name) => [name])));
  }
  if (Module.isBuiltin(specifier)) return wrapper({ ...require(specifier), default: require(specifier) });
  const path = await resolved(specifier, importer);
  loadedFiles.add(path);
  if (!sources.has(path) && !others.has(path)) read(path);
  if (sources.has(path)) return sources.get(path);
  // To Node.js the default is all of the exports. To a compiler it is their `default`.
  const exports = others.get(path);
  const isNative = !NEEDS_COMPILING.test(importer) && (importer.endsWith(".mjs") || isInModulePackage(importer));
  const hasDefault = exports?.__esModule && "default" in exports && !isNative;
  const named = typeof exports === "string" ? {} : { ...exports };
  return wrapper({ ...named, default: hasDefault ? exports.default : exports });
}

function read(path) {
  if (/\.(json|node)$/.test(path)) return others.set(path, require(path));
  // A bundler gives the address of a picture or a style sheet.
  if (!/\.[cm]?[jt]sx?$/.test(path)) return others.set(path, path);
  const isCompiled = NEEDS_COMPILING.test(path);
  const text = isCompiled ? ask("compile", path) : readFileSync(path, "utf8");
  if (isCommonJS(path, text)) return others.set(path, require.cache[path]?.exports ?? runCommonJS(path, text));
  try {
    sources.set(path, sourceModule(path, text));
  } catch (error) {
    if (isCompiled || !/<\/|\/>/.test(text)) throw error;
    sources.set(path, sourceModule(path, ask("compile", path)));
  }
}

function wrapper(exports) {
  return new vm.SyntheticModule(Object.keys(exports), function () {
    for (const [name, value] of Object.entries(exports)) this.setExport(name, value);
  });
}

// A package as the subject has it: its ES module if that was imported, so that classes are the same.
function packageFor(subject, name) {
  const inPackage = ([path, module]) => path.includes(`/node_modules/${name}/`) && module.status === "evaluated";
  const namespace = [...sources].find(inPackage)?.[1].namespace;
  return namespace?.default ?? namespace ?? subject.require(name);
}

function files() {
  return [...new Set([...loadedFiles, ...Object.keys(require.cache)])].filter((path) => !isOwn(path));
}

module.exports = { load, packageFor, files };
