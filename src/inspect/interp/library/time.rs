//! The clocks of <time.h>, and dates in UTC.

use std::sync::LazyLock;
use std::time::{Instant, SystemTime};

use super::Function;
use super::call::{Call, word};
use crate::base::ir::Size;
use crate::inspect::interp::stop::Step;
use crate::inspect::interp::value::Results;

const DAY: i64 = 24 * 60 * 60;
/// The calendar repeats after 400 years.
const DAYS_IN_CYCLE: i64 = 400 * 365 + 97;

pub fn find(name: &str) -> Option<Function> {
    static FIRST_READING: LazyLock<Instant> = LazyLock::new(Instant::now);
    Some(match name {
        "clock" => |_| word(FIRST_READING.elapsed().as_micros() as i64),
        "time" => |call| {
            let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs() as i64;
            match call.word()? {
                0 => word(now),
                result => call.memory().store(result, Size::Quad, now).and(word(now)),
            }
        },
        "gmtime" => break_down,
        _ => return None,
    })
}

fn break_down(call: &mut Call) -> Step<Results> {
    let pointer = call.word()?;
    let time = call.memory().load(pointer, Size::Quad)?;
    let (days, seconds) = (time.div_euclid(DAY), time.rem_euclid(DAY));
    let leap_day = |year| i64::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0));
    let mut year = 1970 + 400 * days.div_euclid(DAYS_IN_CYCLE);
    let mut day_of_year = days.rem_euclid(DAYS_IN_CYCLE);
    while day_of_year >= 365 + leap_day(year) {
        (day_of_year, year) = (day_of_year - 365 - leap_day(year), year + 1);
    }
    let lengths = [31, 28 + leap_day(year), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    let (mut month, mut day) = (0, day_of_year);
    while day >= lengths[month] {
        (day, month) = (day - lengths[month], month + 1);
    }
    let clock = [seconds % 60, seconds / 60 % 60, seconds / 3600];
    let date = [day + 1, month as i64, year - 1900, (days + 4).rem_euclid(7), day_of_year];
    let fields = clock.into_iter().chain(date).flat_map(|field| (field as i32).to_le_bytes());
    let result = call.static_object("the date from `gmtime`", |_| vec![0; 56]);
    call.memory().store_bytes(result, &fields.collect::<Vec<_>>()).and(word(result))
}
