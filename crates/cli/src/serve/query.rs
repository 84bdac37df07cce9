//! Answers `POST /v1/query` within bounds on the work and the bytes in flight.

use std::sync::Arc;
use std::time::Duration;

use http_body_util::BodyExt;
use hyper::StatusCode;
use hyper::body::{Body, Bytes, Incoming};
use querybox::{Answer, Querybox};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::lanes::{Lane, MAX_CONNECTIONS};
use super::responses::{Response, busy, failure, json};
use super::socket::Socket;
use crate::args::Serve;
use crate::batch::not_utf8;

/// A request of up to this many bytes goes to the first lane, which has a place for every client.
const SMALL: usize = 512;
/// One of up to this many goes to the second lane, and a larger one to the third.
const MEDIUM: usize = 32 << 10;
const LARGEST_ANSWER: usize = 48 << 20;
/// The room for all the large requests that are being read or are waiting.
const REQUEST_ROOM: usize = 24 << 20;
/// The room for all the large answers that are being written.
const ANSWER_ROOM: usize = LARGEST_ANSWER;

pub(super) struct Queries {
    querybox: Querybox,
    limit: usize,
    timeout: Duration,
    small: Lane,
    medium: Lane,
    large: Lane,
    request_room: Arc<Semaphore>,
    answer_room: Arc<Semaphore>,
}

/// Some bytes, which give their room back when they are dropped.
#[derive(Default)]
struct Held {
    bytes: Vec<u8>,
    room: Vec<OwnedSemaphorePermit>,
}

impl Queries {
    pub(super) fn new(querybox: Querybox, options: &Serve) -> Self {
        let limit = options.max_body.unwrap_or(usize::MAX).min(querybox.max_request_bytes());
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        Queries {
            querybox,
            limit,
            timeout: options.timeout,
            small: Lane::new(cores.min(8), MAX_CONNECTIONS),
            medium: Lane::new(cores.min(8), 128),
            large: Lane::new(1, 16),
            request_room: Arc::new(Semaphore::new(REQUEST_ROOM.max(limit))),
            answer_room: Arc::new(Semaphore::new(ANSWER_ROOM)),
        }
    }

    pub(super) async fn answer(self: Arc<Self>, mut body: Incoming, socket: &Socket) -> Response {
        let request = match tokio::time::timeout(self.timeout, self.read(&mut body)).await {
            Ok(Ok(request)) => request,
            Ok(Err(refusal)) => {
                // To close on a client that is still sending would lose it the answer.
                let discard = async move { while let Some(Ok(_)) = body.frame().await {} };
                tokio::spawn(tokio::time::timeout(self.timeout, discard));
                return refusal;
            }
            Err(_) => {
                return failure(
                    StatusCode::REQUEST_TIMEOUT,
                    "timeout",
                    "the request's body came too slowly",
                );
            }
        };
        let lane = match request.bytes.len() {
            ..=SMALL => &self.small,
            length if length <= MEDIUM => &self.medium,
            _ => &self.large,
        };
        let queries = self.clone();
        let Some(answer) = lane.offer(move || queries.work(&request)) else { return busy() };
        tokio::select! {
            answer = answer => answer.unwrap_or_else(|_| busy()),
            () = socket.departure() => busy(),
        }
    }

    async fn read(&self, body: &mut Incoming) -> Result<Held, Response> {
        let mut request = Held::default();
        while request.bytes.len() as u64 + body.size_hint().lower() <= self.limit as u64 {
            let Some(frame) = body.frame().await else { return Ok(request) };
            let frame = frame.map_err(|_| {
                failure(StatusCode::BAD_REQUEST, "bad-request", "the request's body broke off")
            })?;
            let data = frame.into_data().unwrap_or_default();
            request.bytes.extend_from_slice(&data);
            if request.bytes.len() > MEDIUM {
                request.room.push(take(&self.request_room, data.len()).ok_or_else(busy)?);
            }
        }
        Err(json(StatusCode::PAYLOAD_TOO_LARGE, Answer::too_large(self.limit).json))
    }

    fn work(&self, request: &Held) -> Response {
        let answer = std::str::from_utf8(&request.bytes)
            .map_or_else(not_utf8, |json| self.querybox.answer_within(json, LARGEST_ANSWER));
        let status = if answer.is_error { StatusCode::BAD_REQUEST } else { StatusCode::OK };
        if answer.json.len() <= MEDIUM {
            return json(status, answer.json);
        }
        match take(&self.answer_room, answer.json.len()) {
            Some(room) => json(
                status,
                Bytes::from_owner(Held { bytes: answer.json.into_bytes(), room: vec![room] }),
            ),
            None => busy(),
        }
    }
}

impl AsRef<[u8]> for Held {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

fn take(room: &Arc<Semaphore>, bytes: usize) -> Option<OwnedSemaphorePermit> {
    room.clone().try_acquire_many_owned(bytes.try_into().ok()?).ok()
}
