//! One HTTP request.

use std::{
    sync::{LazyLock, mpsc},
    thread,
    time::Duration,
};

use attohttpc::{ErrorKind, Method, RequestBuilder, Response, StatusCode, header};
use rustls_native_certs::{CertificateResult, load_native_certs};
use url::Url;

use super::transfer::{Body, Failure};
use crate::error::printable;

/// The system's certificates, or those of `SSL_CERT_FILE`. With ring, attohttpc 0.32 loads none.
static ROOTS: LazyLock<CertificateResult> = LazyLock::new(load_native_certs);

/// The file from byte `wanted` on, or else from its start.
pub(super) fn get(url: &Url, wanted: u64, timeout: Duration) -> Result<Body, Failure> {
    let (status, headers, bytes) = send(url, wanted, timeout)?.split();
    let text = |name| headers.get(name).and_then(|value| value.to_str().ok());
    let number = |name| text(name).and_then(|text| text.trim().parse().ok());
    let range = text(header::CONTENT_RANGE).unwrap_or_default();
    let cause = format!("the server answered {status}");
    let start = match status {
        StatusCode::OK => 0,
        StatusCode::PARTIAL_CONTENT if range.starts_with(&format!("bytes {wanted}-")) => wanted,
        StatusCode::PARTIAL_CONTENT | StatusCode::RANGE_NOT_SATISFIABLE if wanted > 0 => {
            return get(url, 0, timeout);
        }
        _ if status.is_server_error() || matches!(status.as_u16(), 408 | 429) => {
            let asked = number(header::RETRY_AFTER).map(Duration::from_secs);
            return Err(Failure::Passing(cause, asked));
        }
        _ => return Err(Failure::Lasting(cause + "; check the address")),
    };
    Ok(Body {
        start,
        length: number(header::CONTENT_LENGTH),
        bytes: Box::new(bytes),
    })
}

fn send(url: &Url, wanted: u64, timeout: Duration) -> Result<Response, Failure> {
    let classify = |error: attohttpc::Error| match error.kind() {
        ErrorKind::Io(cause) => Failure::of_network(cause),
        _ => Failure::Lasting(printable(error)),
    };
    let agent = concat!("bfb-miner/", env!("CARGO_PKG_VERSION"));
    let mut request = RequestBuilder::try_new(Method::GET, url)
        .map_err(classify)?
        .header(header::USER_AGENT, agent)
        .header(header::ACCEPT_ENCODING, "identity")
        .max_redirections(10)
        .connect_timeout(timeout)
        .read_timeout(timeout);
    if wanted > 0 {
        request = request.header(header::RANGE, format!("bytes={wanted}-"));
    }
    // One root that does not parse would fail every request, and systems do have such roots.
    let parses = |root: &_| {
        rustls::RootCertStore::empty()
            .add(Clone::clone(root))
            .is_ok()
    };
    for root in ROOTS.certs.iter().filter(|&root| parses(root)) {
        request = request.add_root_certificate(root.clone());
    }
    // The library's timeouts cover neither name lookup nor the TLS handshake. A request that hangs
    // there is left behind on its thread.
    let (sender, receiver) = mpsc::channel();
    let asking = thread::Builder::new().spawn(move || sender.send(request.send()).is_ok());
    asking.map_err(Failure::passing)?;
    let answer = receiver.recv_timeout(timeout);
    answer
        .map_err(|_| Failure::passing("timed out"))?
        .map_err(classify)
}
