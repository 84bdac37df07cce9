//! Benchmarks, which `cargo xtask bench` builds and runs. Each prints Markdown tables.

mod fairness;
mod hostile;
mod load;
mod measure;
mod plot;
mod plugin;
mod speed;
mod typing;

use anyhow::{Result, bail};

fn main() -> Result<()> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    match args.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["speed"] => speed::run(None),
        ["speed", peers] => speed::run(Some(peers)),
        ["hostile", command] => hostile::run(command),
        ["load", command] => load::run(command).and_then(|()| fairness::run(command)),
        ["plugin"] => {
            plugin::run();
            Ok(())
        }
        ["sets", folder] => speed::write_sets(folder),
        _ => bail!("run this through `cargo xtask bench`"),
    }
}
