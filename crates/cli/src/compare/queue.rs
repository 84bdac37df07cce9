//! The different requests of a log. They wait in a temporary file, so only their counts take memory.

use std::collections::{BTreeMap, HashMap};
use std::fs::File;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{BufRead, BufReader, BufWriter, Seek, Write};

use anyhow::{Context, Result};

use super::log::{Entry, Request};

pub(super) struct Queue {
    file: BufWriter<File>,
    seed: u64,
    /// How often each request was made, by its hash.
    times: HashMap<u64, u32>,
    /// How many lines each core has in the log.
    pub(super) cores: BTreeMap<String, usize>,
}

impl Queue {
    pub(super) fn new(seed: u64) -> Result<Queue> {
        let file = tempfile::tempfile().context("cannot make a temporary file")?;
        Ok(Queue {
            file: BufWriter::new(file),
            seed,
            times: HashMap::new(),
            cores: BTreeMap::new(),
        })
    }

    pub(super) fn add(&mut self, entry: &Entry) -> Result<()> {
        if let Some(core) = &entry.request.core {
            *self.cores.entry(core.clone()).or_default() += 1;
        }
        let times = self.times.entry(hash(self.seed, &entry.request)).or_default();
        let is_new = *times == 0;
        *times = times.saturating_add(entry.times.try_into().unwrap_or(u32::MAX));
        if is_new {
            serde_json::to_writer(&mut self.file, &entry.request)?;
            writeln!(self.file).context("cannot write to a temporary file")?;
        }
        Ok(())
    }

    pub(super) fn len(&self) -> usize {
        self.times.len()
    }

    /// Drops the requests that went to any other core than `core`.
    pub(super) fn keep_core(&mut self, core: &str) -> Result<()> {
        for request in self.requests()? {
            let request = request?;
            if request.core.as_ref().is_some_and(|own| own != core) {
                self.times.remove(&hash(self.seed, &request));
            }
        }
        Ok(())
    }

    /// Keeps `size` of the requests. Those with the lowest seeded hashes are a fair sample.
    pub(super) fn sample(&mut self, size: usize) {
        if size < self.len() {
            let mut hashes: Vec<u64> = self.times.keys().copied().collect();
            let first_left_out = *hashes.select_nth_unstable(size).1;
            self.times.retain(|hash, _| *hash < first_left_out);
        }
    }

    /// Each request that is kept, in the order of the log.
    pub(super) fn entries(mut self) -> Result<impl Iterator<Item = Result<Entry>>> {
        let entry = |times: &HashMap<u64, u32>, seed, request: Request| {
            Some(Entry { times: *times.get(&hash(seed, &request))? as usize, request })
        };
        let requests = self.requests()?;
        Ok(requests.filter_map(move |request| {
            request.map(|logged| entry(&self.times, self.seed, logged)).transpose()
        }))
    }

    fn requests(&mut self) -> Result<impl Iterator<Item = Result<Request>> + use<>> {
        self.file.rewind()?;
        let lines = BufReader::new(self.file.get_ref().try_clone()?).lines();
        Ok(lines.map(|line| Ok(serde_json::from_str(&line?)?)))
    }
}

fn hash(seed: u64, request: &Request) -> u64 {
    let mut hasher = DefaultHasher::new();
    (seed, request).hash(&mut hasher);
    hasher.finish()
}
