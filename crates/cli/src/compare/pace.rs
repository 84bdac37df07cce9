//! Keeps a replay from flooding Solr, and shows how far it has come.

use std::io::IsTerminal;
use std::time::{Duration, Instant};

use crate::output;

pub(super) struct Pace {
    gap: Duration,
    next: Instant,
}

impl Pace {
    /// At most `rate` requests a second, or with 0 any number.
    pub(super) fn new(rate: u32) -> Self {
        Pace {
            gap: Duration::from_secs(1).checked_div(rate).unwrap_or_default(),
            next: Instant::now(),
        }
    }

    pub(super) fn wait(&mut self) {
        std::thread::sleep(self.next.saturating_duration_since(Instant::now()));
        self.next = Instant::now() + self.gap;
    }
}

/// One line that is redrawn on a terminal, and in a log a line for each tenth, or for each thousand queries.
pub(super) struct Progress {
    done: usize,
    total: usize,
    is_redrawn: bool,
}

impl Progress {
    pub(super) fn new(total: usize) -> Self {
        Progress { done: 0, total, is_redrawn: std::io::stderr().is_terminal() }
    }

    pub(super) fn step(&mut self) {
        self.done += 1;
        let line = format!("Compared {} of {} queries", self.done, self.total);
        if self.is_redrawn {
            output::styled_aside(&format!("\r{line}"));
        } else if self.done.is_multiple_of((self.total / 10).clamp(100, 1000))
            || self.done == self.total
        {
            output::styled_aside(&format!("{line}\n"));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.is_redrawn {
            output::styled_aside("\n");
        }
    }
}
