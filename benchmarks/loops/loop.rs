// loop.c, in Rust.

include!("../subjects/days.rs");

fn main() {
    let lengths = [0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    let last: i64 = std::env::args().nth(1).unwrap().parse().unwrap();
    let (mut n, mut failures) = (0i64, 0i64);
    for y in 1..last + 1 {
        let leap = y % 4 == 0 && (y % 100 != 0 || y % 400 == 0);
        for m in 1..13 {
            let length = lengths[m as usize] + (m == 2 && leap) as i32;
            for d in 1..length + 1 {
                n += 1;
                if days(y, m, d) != n {
                    failures += 1;
                }
            }
        }
    }
    println!("{n} {failures}");
}
