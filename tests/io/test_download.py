import shutil
import ssl
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

import grass_core as gc
from tests.io.collection_server import offline

__all__ = ["offline"]


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl to make a certificate")
def test_an_untrusted_certificate_is_not_called_offline(offline, tmp_path, monkeypatch):
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    request = ["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=127.0.0.1"]
    subprocess.run([*request, "-keyout", key, "-out", certificate], check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    with HTTPServer(("127.0.0.1", 0), BaseHTTPRequestHandler) as server:
        server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("GRASS_EXPLORER_SUITESPARSE_URL", f"https://127.0.0.1:{server.server_port}")
        try:
            with pytest.raises(gc.GraphError, match=r"certificate is not trusted.*SSL_CERT_FILE") as refusal:
                gc.fetch_suitesparse("Test/grid")
        finally:
            server.shutdown()
    assert "be offline" not in str(refusal.value)
