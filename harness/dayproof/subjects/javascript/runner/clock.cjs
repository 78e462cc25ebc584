// A `Date` that notes when it is asked for the present, and whose present can be set.
"use strict";
const RealDate = Date;
// Unless it is stopped, the clock runs on from the today that dayproof has chosen.
const today = Number(process.env.DAYPROOF_TODAY ?? RealDate.now() / 1000) * 1000;
const clock = { stoppedAt: undefined, reads: 0 };

function now() {
  clock.reads++;
  return clock.stoppedAt ?? Math.floor(today + performance.now());
}

const SettableDate = function Date(first) {
  if (new.target === undefined) return new RealDate(now()).toString();
  const count = arguments.length;
  if (new.target !== SettableDate) {
    return Reflect.construct(RealDate, count === 0 ? [now()] : arguments, new.target);
  }
  if (count === 0) return new RealDate(now());
  return count === 1 ? new RealDate(first) : new RealDate(...arguments);
};
SettableDate.prototype = RealDate.prototype;
for (const [name, value] of Object.entries({ now, parse: RealDate.parse, UTC: RealDate.UTC })) {
  Object.defineProperty(SettableDate, name, { value, writable: true, configurable: true });
}
RealDate.prototype.constructor = globalThis.Date = SettableDate;

// With no argument, these format the present.
const formats = Intl.DateTimeFormat.prototype;
const { formatToParts } = formats;
const boundFormat = Object.getOwnPropertyDescriptor(formats, "format").get;
formats.formatToParts = function (date = now()) {
  return formatToParts.call(this, date);
};
Object.defineProperty(formats, "format", {
  get() {
    const format = boundFormat.call(this);
    return (date = now()) => format(date);
  },
});

module.exports = { clock, RealDate };
