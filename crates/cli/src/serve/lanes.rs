//! Queues of work by size, so that a large request never holds up a small one.

use std::panic::AssertUnwindSafe;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex};

use tokio::sync::oneshot;

/// Further clients wait in the listener's queue.
pub(super) const MAX_CONNECTIONS: usize = 1000;

type Job = Box<dyn FnOnce() + Send>;

/// Threads of its own, and a queue of bounded length.
pub(super) struct Lane(SyncSender<Job>);

impl Lane {
    pub(super) fn new(threads: usize, places: usize) -> Self {
        let (sender, receiver) = sync_channel(places);
        let receiver = Arc::new(Mutex::new(receiver));
        for _ in 0..threads {
            let receiver = receiver.clone();
            std::thread::spawn(move || work(&receiver));
        }
        Lane(sender)
    }

    /// Queues `job`, unless the queue is full. If the receiver is dropped first, the job never runs.
    pub(super) fn offer<T: Send + 'static>(
        &self,
        job: impl FnOnce() -> T + Send + 'static,
    ) -> Option<oneshot::Receiver<T>> {
        let (sender, receiver) = oneshot::channel();
        let job = move || {
            if !sender.is_closed() {
                let _ = sender.send(job());
            }
        };
        self.0.try_send(Box::new(job)).ok().map(|()| receiver)
    }
}

fn work(jobs: &Mutex<Receiver<Job>>) {
    while let Some(job) = jobs.lock().ok().and_then(|receiver| receiver.recv().ok()) {
        let _ = std::panic::catch_unwind(AssertUnwindSafe(job));
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc::channel;

    use super::*;

    #[test]
    fn a_full_lane_refuses_and_abandoned_work_never_runs() {
        let lane = Lane::new(1, 2);
        let ((started, has_started), (release, released)) = (channel(), channel::<()>());
        let _busy = lane.offer(move || (started.send(()), released.recv()));
        has_started.recv().unwrap();
        let (ran, runs) = channel();
        let [abandoned, wanted, excess] = [1, 2, 3].map(|number| {
            let ran = ran.clone();
            lane.offer(move || ran.send(number))
        });
        assert!(abandoned.is_some() && excess.is_none());
        drop((abandoned, release));
        wanted.unwrap().blocking_recv().unwrap().unwrap();
        assert_eq!(runs.try_iter().collect::<Vec<_>>(), [2]);
    }
}
