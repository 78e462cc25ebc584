// loop.c, in JavaScript.

const { days } = require("../subjects/days.js");

function main(last) {
  const lengths = [0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
  let n = 0, failures = 0;
  for (let y = 1; y <= last; y++) {
    const leap = y % 4 === 0 && (y % 100 !== 0 || y % 400 === 0);
    for (let m = 1; m <= 12; m++) {
      const length = m === 2 && leap ? 29 : lengths[m];
      for (let d = 1; d <= length; d++) if (days(y, m, d) !== ++n) failures++;
    }
  }
  console.log(`${n} ${failures}`);
}

main(Number(process.argv[2]));
