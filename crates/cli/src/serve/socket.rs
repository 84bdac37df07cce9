//! A client's connection, which can tell one that has left from one that has only stopped sending.
//!
//! Both look the same until something is written: then the one that has left resets the connection.
//! Every response starts with `H`, so that byte is sent early and left out of the response later.

use std::io::{self, ErrorKind, IoSlice};
use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::task::{Context, Poll, ready};

use tokio::io::{AsyncRead, AsyncWrite, Interest, ReadBuf};
use tokio::net::TcpStream;

#[derive(Clone)]
pub(super) struct Socket(Arc<Shared>);

struct Shared {
    stream: TcpStream,
    /// Whether an earlier response is still being written.
    is_writing: AtomicBool,
    has_sent_first_byte: AtomicBool,
}

impl Socket {
    pub(super) fn new(stream: TcpStream) -> Self {
        Socket(Arc::new(Shared {
            stream,
            is_writing: false.into(),
            has_sent_first_byte: false.into(),
        }))
    }

    /// Ends when the client has left, which may be never. Call it only while a response is owed.
    pub(super) async fn departure(&self) {
        let Shared { stream, is_writing, has_sent_first_byte } = &*self.0;
        match stream.peek(&mut [0]).await {
            Ok(0) if !is_writing.load(Relaxed) => {
                has_sent_first_byte.store(matches!(stream.try_write(b"H"), Ok(1)), Relaxed)
            }
            Ok(_) => {}
            Err(_) => return,
        }
        let _ = stream.ready(Interest::ERROR).await;
    }
}

impl AsyncRead for Socket {
    fn poll_read(
        self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        loop {
            ready!(self.0.stream.poll_read_ready(cx))?;
            match self.0.stream.try_read_buf(buffer) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => {}
                read => return Poll::Ready(read.map(drop)),
            }
        }
    }
}

impl AsyncWrite for Socket {
    fn poll_write(
        self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        self.poll_write_vectored(cx, &[IoSlice::new(bytes)])
    }

    fn poll_write_vectored(
        self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        slices: &[IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        self.0.is_writing.store(true, Relaxed);
        if self.0.has_sent_first_byte.swap(false, Relaxed) {
            return Poll::Ready(Ok(1));
        }
        loop {
            ready!(self.0.stream.poll_write_ready(cx))?;
            match self.0.stream.try_write_vectored(slices) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => {}
                written => return Poll::Ready(written),
            }
        }
    }

    fn is_write_vectored(&self) -> bool {
        true
    }

    fn poll_flush(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        self.0.is_writing.store(false, Relaxed);
        Poll::Ready(Ok(()))
    }

    /// The stream closes when it is dropped, which follows at once.
    fn poll_shutdown(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }
}
