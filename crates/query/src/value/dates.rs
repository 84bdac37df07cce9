//! Dates as people write them: `2014-6-1`, `2014/06/15`, `15.06.2014` and `3/22/2022`.

use querybox_meaning::{Period, Relative};

/// The period that `text` is, unless it can be read in two ways.
pub(super) fn period(text: &str) -> Option<Period> {
    Period::parse(text).or_else(|| match readings(text) {
        [Some(one), Some(other)] if one != other => None,
        [day_first, month_first] => day_first.or(month_first),
    })
}

/// `text` read with its day first, and with its month first.
pub(crate) fn readings(text: &str) -> [Option<Period>; 2] {
    let (date, time) =
        text.split_once(['T', 't', ' ']).map_or((text, None), |(date, time)| (date, Some(time)));
    let separator = date.chars().find(|c| matches!(c, '-' | '/' | '.')).unwrap_or('-');
    let parts: Vec<&str> = date.split(separator).take(4).collect();
    let read = |parts: &[&str]| {
        let mut iso = parts.iter().map(|part| padded(part)).collect::<Vec<_>>().join("-");
        if let Some(time) = time {
            let (hour, rest) = time.split_once(':')?;
            iso += &format!("T{}:{rest}", padded(hour));
        }
        Period::parse(&iso)
    };
    match parts[..] {
        [year, ..] if year.len() == 4 => [read(&parts), None],
        [month, year] => [read(&[year, month]), None],
        [day, month, year] if separator == '.' => [read(&[year, month, day]), None],
        [first, second, year] => [read(&[year, second, first]), read(&[year, first, second])],
        _ => [None, None],
    }
}

/// The whole day that `today`, `yesterday`, `-7d`, `-2w`, `-3m` or `-1y` stands for.
pub(super) fn from_today(text: &str) -> Option<Relative> {
    let text = text.to_ascii_lowercase();
    let (amount, unit) = match &*text {
        "today" => return Relative::parse("NOW/DAY"),
        "yesterday" => ("1", "d"),
        _ => text
            .strip_prefix('-')
            .and_then(|ago| ago.split_at_checked(ago.len().checked_sub(1)?))?,
    };
    let (_, unit) = [("d", "DAY"), ("w", "WEEK"), ("m", "MONTH"), ("y", "YEAR")]
        .into_iter()
        .find(|(letter, _)| *letter == unit)?;
    Relative::parse(&format!("NOW-{}{unit}/DAY", amount.parse::<u16>().ok()?))
}

fn padded(part: &str) -> String {
    [if part.len() == 1 { "0" } else { "" }, part].concat()
}
