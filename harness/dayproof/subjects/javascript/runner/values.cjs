// Making dates for the subject, and reading whatever it gives as a row of numbers and texts.
"use strict";
const { RealDate } = require("./clock.cjs");

// No date has more parts than this, and a longer text is no date.
const MAX_PARTS = 16;
const MAX_TEXT = 2000;
const WEEK = 7;
// A wrong calendar page may be a row too short or too long.
const LEAST_ROWS = 3;
const MOST_ROWS = 8;
// The Gregorian calendar repeats after 400 years, which is so many milliseconds.
const CYCLE = 146097 * 86400000;

// January is 1 in both. `Date` would take the years 0 to 99 for 1900 to 1999.
const makers = {
  utc(year, month, day, hour = 0, minute = 0, second = 0, millisecond = 0) {
    const cycles = year >= 0 && year < 100 ? 1 : 0;
    const time = RealDate.UTC(year + 400 * cycles, month - 1, day, hour, minute, second, millisecond);
    return new RealDate(time - cycles * CYCLE);
  },
  local(year, month, day, hour = 0, minute = 0, second = 0, millisecond = 0) {
    if (year < 0 || year >= 100) return new RealDate(year, month - 1, day, hour, minute, second, millisecond);
    const later = new RealDate(year + 400, month - 1, day, hour, minute, second, millisecond);
    return new RealDate(later.getTime() - CYCLE);
  },
};

const fieldsOf = {
  utc: (d) => [
    d.getUTCFullYear(), d.getUTCMonth() + 1, d.getUTCDate(),
    d.getUTCHours(), d.getUTCMinutes(), d.getUTCSeconds(), d.getUTCMilliseconds(),
  ],
  local: (d) => [
    d.getFullYear(), d.getMonth() + 1, d.getDate(),
    d.getHours(), d.getMinutes(), d.getSeconds(), d.getMilliseconds(),
  ],
};

// The fields of a library's date, by its own zone. Undefined for any other object.
function libraryFields(d) {
  if (typeof d.month === "function" && typeof d.date === "function" && typeof d.year === "function") {
    // Day.js and Moment.
    return [d.year(), d.month() + 1, d.date(), d.hour(), d.minute(), d.second(), d.millisecond()];
  }
  if (typeof d.monthValue === "function" && typeof d.dayOfMonth === "function") {
    return [d.year(), d.monthValue(), d.dayOfMonth()]; // js-joda.
  }
  if (d.isLuxonDateTime || (typeof d.monthCode === "string" && typeof d.with === "function")) {
    // Luxon and Temporal.
    const date = [d.year, d.month, d.day];
    if (date.includes(undefined)) return undefined;
    return d.hour === undefined ? date : [...date, d.hour, d.minute, d.second, d.millisecond];
  }
  return undefined;
}

function dateFields(value, fields) {
  return value instanceof RealDate ? fieldsOf[fields](value) : libraryFields(value);
}

function plain(value) {
  if (typeof value === "number") return value;
  if (typeof value === "boolean") return +value;
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  return typeof value === "string" && value.length <= MAX_TEXT ? value : undefined;
}

// The row that a result stands for; undefined if there is none.
function rowOf(value, fields) {
  if (typeof value !== "object") return plain(value) === undefined ? undefined : [plain(value)];
  const date = dateFields(value, fields);
  if (date) return date;
  const page = Array.isArray(value) && pageOf(value, fields);
  if (page) return [page];
  const row = namesOf(value).map((name) => plain(value[name]));
  return row.length > 0 && row.length <= MAX_PARTS && !row.includes(undefined) ? row : undefined;
}

// Its own properties; or if it keeps a date's fields private, the getters of those.
function namesOf(value) {
  const own = Object.keys(value).filter((name) => typeof value[name] !== "function");
  if (own.includes("month") || typeof value.month !== "number") return own;
  return ["year", "month", "day", "hour", "minute", "second"].filter((name) => name in value);
}

// What the slots of that row are, as the text of an `as` answer. results.py reads it.
function slotsOf(value, row, fields) {
  if (typeof value !== "object") return typeof value;
  if (dateFields(value, fields)) return row.length === 3 ? "date" : "datetime";
  if (Array.isArray(value) && value.length !== row.length) return "page";
  const names = namesOf(value);
  return JSON.stringify(names.map((name) => [Array.isArray(value) ? "" : name, typeof value[name]]));
}

// Such as `0 0 1 2 3 4 5 / 6 7`..., with 0 for any kind of blank.
function pageOf(value, fields) {
  let rows = value;
  if (!Array.isArray(value[0])) {
    if (value.length < LEAST_ROWS * WEEK || value.length > MOST_ROWS * WEEK) return undefined;
    const count = Math.ceil(value.length / WEEK);
    rows = Array.from({ length: count }, (_, row) => value.slice(row * WEEK, (row + 1) * WEEK));
  }
  if (rows.length < LEAST_ROWS || rows.length > MOST_ROWS) return undefined;
  if (!rows.every((row) => Array.isArray(row) && row.length <= 2 * WEEK)) return undefined;
  const cells = rows.map((row) => Array.from(row, (cell) => cellOf(cell, fields)));
  if (cells.some((row) => row.includes(undefined))) return undefined;
  // A first week may leave out its blanks.
  while (cells[0].length < WEEK) cells[0].unshift(0);
  return cells.map((row) => row.join(" ")).join(" / ");
}

function cellOf(cell, fields) {
  if (!cell) return 0;
  if (typeof cell !== "object") return Number.isInteger(Number(cell)) ? Number(cell) : undefined;
  const date = dateFields(cell, fields);
  if (!date) return "date" in cell || "day" in cell ? cellOf(cell.date ?? cell.day, fields) : undefined;
  const [year, month, day] = date.map(String);
  return `${year.padStart(4, "0")}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;
}

module.exports = { makers, rowOf, slotsOf };
