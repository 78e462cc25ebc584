mod date;
pub use self::date::*;

struct Rtc {
    year: u8, // Years since 2000.
    month: u8,
    day: u8,
}

impl Rtc {
    fn next_day(&mut self) {
        let length = rules::month_length(2000 + self.year as u16, self.month);
        self.day += 1;
        if self.day >= length {
            self.day = 1;
            self.year += self.month / 12;
            self.month = self.month % 12 + 1;
        }
    }
}
