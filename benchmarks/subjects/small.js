// The right function of small.c, in JavaScript.

function right(year, month, day) {
  if (month > 2) month -= 2; else month += 10, year -= 1;
  const leapDays = Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
  return 365 * year + leapDays + Math.floor(367 * month / 12) + day - 719499;
}
