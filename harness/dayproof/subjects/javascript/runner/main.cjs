// The runner of JavaScript and TypeScript subjects. It speaks the protocol of runners/protocol.py,
// but is told what to run by requests of its own, so that one process serves several ways to call:
//
//   load PATH SOURCE        run the subject's file, with this text
//   entry CODE FIELDS       the function of a row that calls it; and `local` or `utc`, for a Date
//   loop CODE               the generated loop
//   evaluate CODE           the text of an expression's value, in the subject's scope
//   zone NAME               change the time zone
//   files                   the path of each file that has been loaded
"use strict";
const { receive, send, wordOf, valueOf } = require("./channel.cjs");
const { clock } = require("./clock.cjs");
const { makers, rowOf, slotsOf } = require("./values.cjs");
const loading = require("./loading.cjs");

let subject, entry, entryCode, fields, loop;
// The time at which the subject's modules were last loaded, if they read the clock then.
let loadedAt;
let words, marks, scanned;

const requests = {
  async load(path, source) {
    subject = { path, source };
    await loadSubject();
    clock.reads = subject.readsClock ? 1 : 0;
  },
  entry(code, itsFields) {
    entryCode = code;
    fields = itsFields;
    entry = subject.evaluate(code)(makers[fields], loading.packageNamed);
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
  evaluate: (code) => put(String(subject.evaluate(code))),
  zone(name) {
    process.env.TZ = name;
  },
  files: () => loading.files().forEach(put),
  clock(seconds) {
    clock.stoppedAt = seconds === undefined ? undefined : seconds * 1000;
  },
  "clock-was-read": () => put(clock.reads > 0 ? 1 : 0),
};

function put(value) {
  words.push(wordOf(value));
}

async function loadSubject() {
  Object.assign(subject, await loading.load(subject.path, subject.source));
  loadedAt = clock.stoppedAt;
}

// What a module worked out from the present when it was loaded must follow the clock too.
async function reload() {
  await loadSubject();
  requests.entry(entryCode, fields);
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
        if (subject.readsClock && loadedAt !== clock.stoppedAt) await reload();
        const value = entry(...values);
        answer = answerWith(value instanceof Promise ? await value : value);
      } else {
        words = ["ok"];
        const pending = requests[verb](...values);
        if (pending) await pending;
        answer = words.join(" ");
      }
    } catch (error) {
      answer = `${verb === "call" ? "raises" : "error"} ${wordOf(describe(error))}`;
    }
    // Even if the subject caught the error, it did not run as it would with all that it imports.
    send(loading.problem() ? `error ${wordOf(loading.problem())}` : answer);
  }
}

// A promise that fails with nobody waiting for it is no answer of the subject's.
process.on("unhandledRejection", () => {});
main();
