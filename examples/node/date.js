// Answers each line of integers with the function that the first argument names.
const functions = {
  utc: (year, month, day) => Date.UTC(year, month, day),
  parts(milliseconds) {
    const date = new Date(milliseconds);
    return `${date.getUTCFullYear()} ${date.getUTCMonth()} ${date.getUTCDate()}`;
  },
};
const answer = functions[process.argv[2]];
const lines = require("node:fs").readFileSync(0, "utf8").split("\n").filter(Boolean);
console.log(lines.map((line) => answer(...line.split(" ").map(Number))).join("\n"));
