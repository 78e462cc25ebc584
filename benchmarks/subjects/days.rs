// The `days` of calendar.c, in Rust.

fn days(y: i64, m: i32, d: i32) -> i64 {
    let (y, m) = if m > 2 { (y, m + 1) } else { (y - 1, m + 13) };
    y * 1461 / 4 - y / 100 + y / 400 + (m * 153 / 5 + d - 428) as i64
}
