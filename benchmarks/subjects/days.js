// The `days` of calendar.c, in JavaScript.

function days(y, m, d) {
  if (m > 2) m += 1; else m += 13, y -= 1;
  const leapDays = Math.floor(y / 4) - Math.floor(y / 100) + Math.floor(y / 400);
  return y * 365 + leapDays + Math.floor(m * 153 / 5) + d - 428;
}

module.exports = { days };
