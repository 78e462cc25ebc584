pub fn month_length(year: u16, month: u8) -> u8 {
    let leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    [31, 28 + leap as u8, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month as usize - 1]
}
