//! `querybox serve`: accepts connections, limits them, and ends cleanly on a signal.

mod lanes;
mod query;
mod responses;
mod routes;
mod socket;

use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result};
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::server::graceful::GracefulShutdown;
use querybox::Querybox;
use tokio::net::TcpListener;
use tokio::sync::Semaphore;
use tokio_io_timeout::TimeoutWriter;

use crate::args::Serve;
use crate::output::{self, Outcome};
use lanes::MAX_CONNECTIONS;
use routes::Service;
use socket::Socket;

pub fn run(querybox: &Querybox, options: Serve) -> Result<Outcome> {
    let runtime = tokio::runtime::Builder::new_multi_thread().enable_all().build()?;
    let served = runtime.block_on(serve(querybox, options));
    runtime.shutdown_background();
    served
}

async fn serve(querybox: &Querybox, options: Serve) -> Result<Outcome> {
    let mut stop = std::pin::pin!(stop_signal()?);
    let listener = TcpListener::bind(options.listen)
        .await
        .with_context(|| format!("cannot listen on {}", options.listen))?;
    output::styled_aside(&format!("querybox is listening on http://{}\n", listener.local_addr()?));

    let timeout = options.timeout;
    let service = Arc::new(Service::new(querybox.clone(), options));
    let (connections, graceful) =
        (Arc::new(Semaphore::new(MAX_CONNECTIONS)), GracefulShutdown::new());
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new())
        .header_read_timeout(timeout)
        .max_buf_size(64 << 10)
        .half_close(true);
    loop {
        let accept = async { (connections.clone().acquire_owned().await, listener.accept().await) };
        let (permit, accepted) = tokio::select! {
            accepted = accept => accepted,
            () = &mut stop => break,
        };
        let Ok((stream, _)) = accepted else {
            // Out of file descriptors, most likely: wait for a connection to end.
            tokio::time::sleep(Duration::from_millis(50)).await;
            continue;
        };
        let _ = stream.set_nodelay(true);
        let socket = Socket::new(stream);
        let mut stream = TimeoutWriter::new(socket.clone());
        stream.set_timeout(Some(timeout));
        let service = service.clone();
        let answer = hyper::service::service_fn(move |request| {
            service.clone().answer(request, socket.clone())
        });
        let connection =
            graceful.watch(http.serve_connection(TokioIo::new(Box::pin(stream)), answer));
        tokio::spawn(async move { drop((connection.await, permit)) });
    }
    drop(listener);
    let _ = tokio::time::timeout(timeout, graceful.shutdown()).await;
    Ok(Outcome::Done)
}

#[cfg(unix)]
fn stop_signal() -> Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut terminate, mut interrupt) =
        (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
    Ok(async move {
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn stop_signal() -> Result<impl Future<Output = ()>> {
    Ok(async { drop(tokio::signal::ctrl_c().await) })
}
