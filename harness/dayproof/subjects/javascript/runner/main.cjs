// The runner of JavaScript and TypeScript subjects. It speaks the protocol of docs/languages.md, and
// is told what to run by requests of its own:
//
//   load PATH TEXT             run the subject's file, with this text
//   is-open                    whether that reached the subject's scope
//   function-text CODE         the source of an expression's value there, if it is a function
//   entry CODE TAKEN GIVEN     the call, as a function of a row; then `local` or `utc`, for the
//                              fields of the Dates that it takes and of one that it gives
//   loop CODE                  the generated loop
//   files                      the path of each file that has been loaded
"use strict";
const paths = require("path");
const { receive, send, wordOf, valueOf } = require("./channel.cjs");
const { clock } = require("./clock.cjs");
const { makers, rowOf, slotsOf } = require("./values.cjs");
const loading = require("./loading.cjs");

// A page, or a library that a page loads, would have defined these.
const OF_A_PAGE = /^(window|document|navigator|self|require|jQuery|\$|_|moment|dayjs|luxon|dateFns) is not/;

let file, subject, entry, entryRequest, fields, loop;
// Whether the subject's modules read the clock as they were loaded, and what it showed then.
let readsClockOnLoad, loadedAt;
let words, marks, scanned;

const requests = {
  async load(path, text) {
    file = { path, text };
    subject = await loading.load(path, text);
    readsClockOnLoad = clock.reads > 0;
  },
  "is-open": () => put(subject.evaluate ? 1 : 0),
  "function-text"(code) {
    const value = inScope(`() => { try { return ${code}; } catch {} }`)();
    if (typeof value === "function") put(Function.prototype.toString.call(value));
  },
  entry(code, taken, given) {
    entryRequest = [code, taken, given];
    fields = given;
    entry = inScope(code, makers[taken]);
  },
  loop(code) {
    const helpers = {
      entry,
      rowOf: (value) => rowOf(value, fields),
      dayproof_whole: put,
      dayproof_real: put,
      dayproof_text: put,
      dayproof_padded: (number, width) => `${number}`.padStart(width, "0"),
      dayproof_mark(index, bits) {
        (marks ??= Buffer.alloc(scanned, "0"))[index] |= bits;
      },
    };
    const body = `"use strict"; ${code}; return { scan: dayproof_scan, row: dayproof_row };`;
    loop = new Function(...Object.keys(helpers), body)(...Object.values(helpers));
  },
  scan(...request) {
    scanned = request[4];
    marks = undefined;
    loop.scan(request);
    if (marks) words.push("m" + marks.latin1Slice());
  },
  row: (...request) => loop.row(request),
  files: () => loading.files().forEach(put),
  clock(seconds) {
    clock.stoppedAt = seconds === undefined ? undefined : seconds * 1000;
  },
  "clock-was-read": () => put(clock.reads > 0 ? 1 : 0),
};

function put(value) {
  words.push(wordOf(value));
}

function inScope(code, makeDate) {
  const packages = {};
  const names = {
    dayproof_date: makeDate,
    dayproof_exports: subject.exports,
    dayproof_package: (name) => (packages[name] ??= loading.packageFor(subject, name)),
    require: (name) => (packages[`required ${name}`] ??= subject.require(name)),
  };
  return subject.evaluate(`(${Object.keys(names)}) => ${code}`)(...Object.values(names));
}

// What a module worked out from the present when it was loaded must follow the clock too.
async function reload() {
  subject = await loading.load(file.path, file.text);
  loadedAt = clock.stoppedAt;
  requests.entry(...entryRequest);
}

// Why the subject cannot run here, if that is what an error shows. It is then no answer.
function whatIsMissing(error) {
  if (/MODULE_NOT_FOUND$/.test(error?.code)) {
    const importer = paths.relative("", error.requireStack?.[0] ?? file.path);
    const name = /'(.*?)'/.exec(error.message)?.[1];
    return `${importer} imports ${name}, which is ${name?.[0] === "." ? "not there" : "not installed"}`;
  }
  const isOfAPage = error instanceof ReferenceError && OF_A_PAGE.test(error.message);
  return isOfAPage ? `it needs what only a page or a bundler gives it: ${error.message}` : "";
}

function describe(error) {
  try {
    return error instanceof Error ? `${error.name}: ${error.message}` : `threw ${show(error)}`;
  } catch {
    return "threw something that cannot be shown";
  }
}

function show(value, depth = 2) {
  const options = { depth, sorted: true, breakLength: Infinity, maxArrayLength: 100000 };
  return require("util").inspect(value, { ...options, maxStringLength: null });
}

function answerWith(value) {
  if (value === null || value === undefined) return "none";
  const row = rowOf(value, fields);
  if (!row) return `other ${wordOf(show(value).slice(0, 200))} ${wordOf(show(value, 20))}`;
  return `as ${wordOf(slotsOf(value, row, fields))} ${row.map(wordOf).join(" ")}`;
}

async function main() {
  send("ready");
  for (;;) {
    const [verb, ...rest] = receive();
    const values = rest.map(valueOf);
    let answer;
    try {
      if (verb === "call") {
        if (readsClockOnLoad && loadedAt !== clock.stoppedAt) await reload();
        const value = entry(...values);
        answer = answerWith(value instanceof Promise ? await value : value);
      } else {
        words = ["ok"];
        const pending = requests[verb](...values);
        if (pending) await pending;
        answer = words.join(" ");
      }
    } catch (error) {
      const missing = whatIsMissing(error);
      answer = `${verb === "call" && !missing ? "raises" : "error"} ${wordOf(missing || describe(error))}`;
    }
    send(answer);
  }
}

// A promise that fails with nobody waiting for it is no answer of the subject's.
process.on("unhandledRejection", () => {});
main();
