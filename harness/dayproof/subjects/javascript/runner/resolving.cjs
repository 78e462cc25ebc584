// Which file an import means. It takes what Node.js takes, and also what bundlers and TypeScript do.
"use strict";
const { existsSync, realpathSync, statSync } = require("fs");
const { createRequire } = require("module");
const paths = require("path");
const { fileURLToPath, pathToFileURL } = require("url");
const { ask } = require("./channel.cjs");

const SUFFIXES = [".ts", ".tsx", ".js", ".jsx", ".mjs", ".cjs", ".mts", ".cts", ".json"];

function isFile(path) {
  return existsSync(path) && statSync(path).isFile();
}

// `./units` may be `units.ts` or `units/index.js`, and TypeScript calls `units.ts` `./units.js`.
function fileAt(place, importer) {
  const sources = ["ts", "tsx"].map((end) => place.replace(/(?<=\.[cm]?)jsx?$/, end));
  const exact = /\.[cm]?tsx?$/.test(importer) ? [...sources, place] : [place, ...sources];
  const guesses = [place, paths.join(place, "index")].flatMap((stem) => SUFFIXES.map((end) => stem + end));
  return [...exact, ...guesses].find(isFile);
}

async function inPackage(specifier, importer) {
  const { resolve } = await import("./resolve.mjs");
  try {
    const path = fileURLToPath(await resolve(specifier, pathToFileURL(importer).href));
    if (isFile(path)) return path;
  } catch {
    // `require` also finds a package's file without its suffix.
  }
  try {
    return createRequire(importer).resolve(specifier);
  } catch {
    return undefined;
  }
}

async function resolved(specifier, importer) {
  let path;
  if (/^[./]/.test(specifier)) {
    path = fileAt(paths.resolve(paths.dirname(importer), specifier), importer);
  } else {
    const places = importer.includes("/node_modules/") ? [] : JSON.parse(ask("places", importer, specifier));
    path = places.map((place) => fileAt(paths.resolve(place), importer)).find(Boolean);
    path ??= await inPackage(specifier, importer);
  }
  if (path) return realpathSync(path);
  const error = new Error(`Cannot find module '${specifier}'`);
  throw Object.assign(error, { code: "MODULE_NOT_FOUND", requireStack: [importer] });
}

module.exports = { resolved };
