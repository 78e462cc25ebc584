//! The runner's side of the protocol in docs/languages.md, as a module of the subject's crate.
//!
//! It must compile in every edition, and in a crate with `#![no_std]`. generating.py adds `call`,
//! and the loop's two functions.

extern crate std;
use self::std::cell::{Cell, RefCell};
use self::std::convert::TryFrom;
use self::std::fmt::Debug;
use self::std::io::{BufRead, BufReader, Write};
use self::std::prelude::v1::*;
use self::std::time::{Duration, SystemTime, UNIX_EPOCH};
use self::std::{env, format, fs, panic};

/// The generated call is a function of this type, so that it may stand in a private module.
pub struct Subject;

// As `Status` in runners/loop_source.py.
pub const RAISES: u8 = 1;
pub const NONE: u8 = 2;
const SLIPS: u8 = 4;
// As `WRONG` there.
const WRONG: u8 = 1;

/// How the panics begin that are no way to refuse an input.
const SLIP_MESSAGES: [&str; 6] =
    ["attempt to ", "index out of bounds", "byte index", "range end index", "range start index", "slice index"];

/// The cells of an answer, or else a status.
pub type Answer<Cells> = Result<Cells, u8>;

self::std::thread_local! {
    static ANSWER: RefCell<String> = RefCell::new(String::new());
    // The last panic's message, or the last error that was returned.
    static FAILURE: RefCell<String> = RefCell::new(String::new());
    // A digit for each position of a scan, or nothing until one is marked.
    static MARKS: RefCell<Vec<u8>> = RefCell::new(Vec::new());
    static POSITIONS: Cell<usize> = Cell::new(0);
    // Whether an unguarded scan has ever panicked.
    static HAS_PANICKED: Cell<bool> = Cell::new(false);
}

// The position that an unguarded scan is at. Only the main thread scans.
static mut TRYING: i64 = 0;

pub fn main() {
    panic::set_hook(Box::new(|_| {}));
    let path = |name| env::var_os(name).unwrap();
    let requests = BufReader::new(fs::File::open(path("DAYPROOF_REQUESTS")).unwrap());
    let mut answers = fs::OpenOptions::new().write(true).open(path("DAYPROOF_ANSWERS")).unwrap();
    answers.write_all(b"ready\n").unwrap();
    for line in requests.lines() {
        let line = line.unwrap();
        let words: Vec<&str> = line.split(' ').collect();
        let status = respond(words[0], &words[1..]);
        let answer = format!("{}{}\n", status, ANSWER.with(RefCell::take));
        answers.write_all(answer.as_bytes()).unwrap();
    }
}

fn respond(verb: &str, words: &[&str]) -> &'static str {
    if verb == "call" {
        return match call(words) {
            Ok(()) => "ok",
            Err(NONE) => "none",
            Err(status) => {
                dayproof_text(FAILURE.with(RefCell::take));
                if status == SLIPS { "slips" } else { "raises" }
            }
        };
    }
    let request: Vec<i64> = words.iter().map(|word| whole_of(word)).collect();
    if verb == "row" {
        dayproof_row(&request);
        return "ok";
    }
    POSITIONS.with(|positions| positions.set(request[4] as usize));
    if HAS_PANICKED.with(Cell::get) || !scan_unguarded(&request) {
        dayproof_scan(&request);
    }
    let marks = MARKS.with(RefCell::take);
    if !marks.is_empty() {
        put(format!("m{}", String::from_utf8(marks).unwrap()));
    }
    "ok"
}

/// Whether it came to the end without a panic.
fn scan_unguarded(request: &[i64]) -> bool {
    let has_ended = panic::catch_unwind(|| dayproof_unguarded_scan(request)).is_ok();
    if !has_ended {
        HAS_PANICKED.with(|has_panicked| has_panicked.set(true));
        dayproof_mark(unsafe { TRYING }, WRONG);
    }
    has_ended
}

#[inline(always)]
fn dayproof_trying(index: i64) {
    unsafe { TRYING = index }
}

#[inline(always)]
fn attempt<Cells>(entry: impl FnOnce() -> Answer<Cells>) -> Answer<Cells> {
    panic::catch_unwind(panic::AssertUnwindSafe(entry)).unwrap_or_else(|panic| Err(status_of(panic)))
}

#[cold]
fn status_of(panic: Box<dyn self::std::any::Any + Send>) -> u8 {
    let message = match panic.downcast_ref::<String>() {
        Some(message) => message.as_str(),
        None => panic.downcast_ref::<&str>().cloned().unwrap_or(""),
    };
    FAILURE.with(|failure| failure.replace(format!("panic: {}", message)));
    if SLIP_MESSAGES.iter().any(|start| message.starts_with(start)) { SLIPS } else { RAISES }
}

/// `(&Error(&error)).refusal()` finds `Debugged` if the error has that, and otherwise `Unnamed`.
pub struct Error<'a, E: 'a>(pub &'a E);

pub trait Debugged {
    fn refusal<Cells>(&self) -> Answer<Cells>;
}

pub trait Unnamed {
    fn refusal<Cells>(&self) -> Answer<Cells> {
        refused(String::from("Err(..)"))
    }
}

impl<'a, E: Debug> Debugged for Error<'a, E> {
    fn refusal<Cells>(&self) -> Answer<Cells> {
        refused(format!("Err({:?})", self.0))
    }
}

impl<'a, 'b, E> Unnamed for &'b Error<'a, E> {}

fn refused<Cells>(text: String) -> Answer<Cells> {
    FAILURE.with(|failure| failure.replace(text));
    Err(RAISES)
}

pub fn nothing<Cells>() -> Answer<Cells> {
    Err(NONE)
}

pub fn answer<Cells>(cells: Cells) -> Answer<Cells> {
    Ok(cells)
}

pub type Text = String;

pub fn text<T: ToString + ?Sized>(value: &T) -> String {
    value.to_string()
}

/// A number too large for a cell must not wrap round to the right answer.
pub fn clamped(x: i128) -> i64 {
    x.max(i64::MIN as i128).min(i64::MAX as i128) as i64
}

pub fn converted<T: TryFrom<i64>>(x: i64) -> T {
    T::try_from(x).ok().expect("an argument is out of its type's range")
}

pub fn system_time(seconds: i64) -> SystemTime {
    let size = Duration::from_secs(seconds.unsigned_abs());
    if seconds < 0 { UNIX_EPOCH - size } else { UNIX_EPOCH + size }
}

pub fn unix_seconds(time: SystemTime) -> i64 {
    match time.duration_since(UNIX_EPOCH) {
        Ok(after) => after.as_secs() as i64,
        Err(before) => -(before.duration().as_secs() as i64) - (before.duration().subsec_nanos() > 0) as i64,
    }
}

/// A cell of a calendar page: a day's number, or a date.
pub fn cell(parts: &[i64]) -> String {
    match *parts {
        [year, month, day] if day != 0 => format!("{:04}-{:02}-{:02}", year, month, day),
        [day] => day.to_string(),
        _ => String::from("0"),
    }
}

pub fn row(cells: impl Iterator<Item = String>) -> Vec<String> {
    cells.collect()
}

/// The first week may leave out its blanks.
pub fn page_of_weeks(weeks: impl Iterator<Item = Vec<String>>) -> String {
    let mut weeks: Vec<Vec<String>> = weeks.collect();
    while weeks.first().map_or(false, |first| first.len() < 7) {
        weeks[0].insert(0, String::from("0"));
    }
    weeks.iter().map(|week| week.join(" ")).collect::<Vec<_>>().join(" / ")
}

pub fn page_of_days(days: Vec<String>) -> String {
    page_of_weeks(days.chunks(7).map(<[String]>::to_vec))
}

fn whole_of(word: &str) -> i64 {
    word.parse().unwrap_or_else(|_| real_of(word) as i64)
}

fn real_of(word: &str) -> f64 {
    word.parse().unwrap()
}

fn text_of(word: &str) -> String {
    let byte = |at: usize| u8::from_str_radix(&word[at..at + 2], 16).unwrap();
    String::from_utf8((1..word.len()).step_by(2).map(byte).collect()).unwrap()
}

fn put(word: String) {
    ANSWER.with(|answer| answer.borrow_mut().extend([" ", &word].iter().cloned()));
}

fn dayproof_whole(x: i64) {
    put(x.to_string());
}

fn dayproof_real(x: f64) {
    put(x.to_string());
}

fn dayproof_text(x: String) {
    put(x.bytes().fold(String::from("x"), |word, byte| word + &format!("{:02x}", byte)));
}

#[cold]
#[inline(never)]
fn dayproof_mark(index: i64, bits: u8) {
    MARKS.with(|marks| {
        let mut marks = marks.borrow_mut();
        marks.resize(POSITIONS.with(Cell::get), b'0');
        marks[index as usize] |= bits;
    });
}

fn dayproof_padded(x: i64, width: usize) -> String {
    format!("{:01$}", x, width)
}
