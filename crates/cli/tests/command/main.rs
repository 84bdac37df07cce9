//! The command, run as users run it.

mod files;
mod nested;
mod openapi;
mod plugin;
mod queries;
mod replay;
mod service;
mod solr;
mod switching;

use std::io::Write;
use std::process::{Command, Stdio};

struct Ran {
    status: i32,
    out: String,
    err: String,
    bytes: Vec<u8>,
}

fn command(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_querybox"));
    command.args(args).env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn run(args: &[&str]) -> Ran {
    finish(&mut command(args), b"")
}

fn finish(command: &mut Command, input: &[u8]) -> Ran {
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Ran {
        status: output.status.code().unwrap(),
        out: text(&output.stdout),
        err: text(&output.stderr),
        bytes: output.stdout,
    }
}

impl Ran {
    /// Asserts status 2, with a cause on one line.
    #[track_caller]
    fn assert_failed(&self, cause: &str) {
        assert!(
            self.status == 2 && self.err.lines().count() == 1 && self.err.contains(cause),
            "{}: {}",
            self.status,
            self.err
        );
    }
}
