// The lines and words of the protocol in docs/languages.md.
"use strict";
const { openSync, readSync, writeSync } = require("fs");

const requests = openSync(process.env.DAYPROOF_REQUESTS, "r");
const answers = openSync(process.env.DAYPROOF_ANSWERS, "w");
const exit = process.reallyExit.bind(process);
const buffer = Buffer.allocUnsafe(65536);
let lines = [];
let next = 0;
let unfinished = "";

function readMore() {
  const size = readSync(requests, buffer);
  if (size === 0) exit(0);
  const more = (unfinished + buffer.latin1Slice(0, size)).split("\n");
  unfinished = more.pop();
  lines = lines.slice(next).concat(more);
  next = 0;
}

// The words of the next request.
function receive() {
  while (next === lines.length) readMore();
  return lines[next++].split(" ");
}

function send(line) {
  const bytes = Buffer.from(line + "\n", "latin1");
  for (let done = 0; done < bytes.length; ) done += writeSync(answers, bytes, done);
}

// Ask the worker for something in the middle of a request. Other requests may come before the reply.
function ask(...texts) {
  send(["question", ...texts.map(wordOf)].join(" "));
  for (;;) {
    const place = lines.findIndex((line, index) => index >= next && line.startsWith("reply "));
    if (place >= 0) return valueOf(lines.splice(place, 1)[0].slice("reply ".length));
    readMore();
  }
}

function wordOf(value) {
  if (typeof value === "string") return "x" + Buffer.from(value).toString("hex");
  // Past 2 ** 53 the digits that JavaScript shows are not those of the number.
  const isLarge = typeof value === "number" && Number.isInteger(value) && !Number.isSafeInteger(value);
  return isLarge ? value.toExponential() : `${value}`;
}

// An integer that a number cannot hold becomes a BigInt.
function valueOf(word) {
  if (word[0] === "x") return Buffer.from(word.slice(1), "hex").toString();
  const number = Number(word);
  if (Number.isSafeInteger(number) || !/^-?[0-9]+$/.test(word)) return number;
  return BigInt(number) === BigInt(word) ? number : BigInt(word);
}

module.exports = { receive, send, ask, wordOf, valueOf };
