//! Which proxy a request goes through, and which certificates it trusts.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use ureq::Proxy;
use ureq::http::Uri;
use ureq::tls::{Certificate, RootCerts, TlsConfig};

pub(super) fn agent(uri: &Uri, timeout: Duration) -> Result<ureq::Agent> {
    let mut config = ureq::Agent::config_builder()
        .timeout_global(Some(timeout))
        .http_status_as_error(false)
        .max_redirects(0)
        .proxy(proxy(uri)?);
    if uri.scheme_str() == Some("https") {
        config = config.tls_config(TlsConfig::builder().root_certs(roots()?).build());
    }
    Ok(config.build().new_agent())
}

fn proxy(uri: &Uri) -> Result<Option<Proxy>> {
    let is_local = matches!(uri.host(), Some("localhost" | "127.0.0.1" | "[::1]"));
    if is_local || Proxy::try_from_env().is_some_and(|proxy| proxy.is_no_proxy(uri)) {
        return Ok(None);
    }
    let chosen =
        proxy_variable(uri.scheme_str().unwrap_or_default(), |name| std::env::var(name).ok());
    chosen
        .map(|(name, address)| {
            Proxy::new(&address)
                .ok()
                .with_context(|| format!("{name} is not the address of a proxy"))
        })
        .transpose()
}

/// The first variable that names a proxy for `scheme`, and its value.
fn proxy_variable(
    scheme: &str,
    variable: impl Fn(&str) -> Option<String>,
) -> Option<(String, String)> {
    let mut names = [scheme, "all"]
        .into_iter()
        .map(|scheme| format!("{scheme}_proxy"))
        .flat_map(|name| [name.clone(), name.to_uppercase()]);
    names.find_map(|name| {
        variable(&name).filter(|value| !value.is_empty()).map(|value| (name, value))
    })
}

/// Those of `SSL_CERT_FILE` or `SSL_CERT_DIR`, or else the system's, or else Mozilla's.
fn roots() -> Result<RootCerts> {
    let found = rustls_native_certs::load_native_certs();
    if found.certs.is_empty() {
        ensure!(
            std::env::var_os("SSL_CERT_FILE").is_none(),
            "SSL_CERT_FILE names no file of certificates in PEM"
        );
        return Ok(RootCerts::WebPki);
    }
    Ok(found.certs.iter().map(|cert| Certificate::from_der(cert).to_owned()).into())
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_proxy_is_only_for_its_own_scheme() {
        let chosen = |scheme, set: &str| {
            super::proxy_variable(scheme, |name| (name == set).then(|| "proxy".to_owned()))
                .is_some()
        };
        assert!(!chosen("http", "HTTPS_PROXY") && !chosen("https", "http_proxy"));
        assert!(
            chosen("https", "HTTPS_PROXY")
                && chosen("http", "http_proxy")
                && chosen("http", "ALL_PROXY")
        );
    }
}
