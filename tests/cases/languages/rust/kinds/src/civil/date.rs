#[derive(Debug)]
pub enum Error {
    Month,
    Day,
}

pub type Result<T> = std::result::Result<T, Error>;

pub struct Date(u32);

impl Date {
    pub fn new(year: u16, month: u8, day: u8) -> Result<Self> {
        if month < 1 || month > 12 {
            return Err(Error::Month);
        }
        if day < 1 || day > rules::month_length(year, month) {
            return Err(Error::Day);
        }
        Ok(Date((year as u32) << 9 | (month as u32) << 5 | day as u32))
    }

    pub fn year(&self) -> u16 { (self.0 >> 9) as u16 }
    pub fn month(&self) -> u8 { (self.0 >> 5 & 15) as u8 }
    pub fn day(&self) -> u8 { (self.0 & 31) as u8 }
}
