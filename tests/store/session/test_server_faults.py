"""Connections to servers that are encrypted, old, frozen or dying."""

import threading

import psutil
import pytest
import trustme

from toss_neo.errors import DatabaseError, OutOfTimeError
from toss_neo.server import LocalServer
from toss_neo.store.session.database import Database, open_local

pytestmark = pytest.mark.servers

ENDLESS = "UNWIND range(1, 1000000) AS a UNWIND range(1, 1000000) AS b RETURN sum(a % b) AS sum"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """A server that offers TLS, with a certificate from the authority in `authority.pem`."""
    home = tmp_path_factory.mktemp("tls")
    authority = trustme.CA()
    authority.cert_pem.write_to_path(home / "authority.pem")
    certificate = authority.issue_cert("127.0.0.1")
    certificate.cert_chain_pems[0].write_to_path(home / "public.crt")
    (home / "private.key").write_bytes(as_pkcs8(certificate.private_key_pem.bytes()))
    (home / "settings.conf").write_text(
        "server.bolt.tls_level=OPTIONAL\n"
        "dbms.ssl.policy.bolt.enabled=true\n"
        "dbms.ssl.policy.bolt.base_directory=.\n"
    )
    server = LocalServer(home)
    yield server
    server.stop()


def as_pkcs8(pem):
    from cryptography.hazmat.primitives import serialization as keys

    key = keys.load_pem_private_key(pem, None)
    return key.private_bytes(keys.Encoding.PEM, keys.PrivateFormat.PKCS8, keys.NoEncryption())


def connect(server, scheme="bolt"):
    endpoint = server.start()
    return Database(endpoint.uri.replace("bolt", scheme), endpoint.user, endpoint.password)


@pytest.mark.parametrize("scheme", ["bolt", "neo4j"])
def test_a_certificate_must_be_trusted_or_waived(server, scheme, monkeypatch):
    with pytest.raises(DatabaseError, match=r"certificate.*not trusted.*SSL_CERT_FILE"):
        connect(server, f"{scheme}+s")
    waived = connect(server, f"{scheme}+ssc")
    monkeypatch.setenv("SSL_CERT_FILE", str(server.home / "authority.pem"))
    for database in (waived, connect(server, f"{scheme}+s")):
        assert database.read("RETURN 1 AS one") == [{"one": 1}]
        database.close()


def test_the_time_limit_holds_when_the_server_is_frozen(server):
    database = connect(server)
    process = psutil.Process(server.status().pid)
    process.suspend()
    try:
        with pytest.raises(OutOfTimeError):
            database.read("RETURN 1", seconds=0.2)
        database.close()
    finally:
        process.resume()


def test_a_server_that_dies_in_mid_query(server):
    clients = {
        connect(server): "Lost the connection",
        connect(server, "neo4j"): "Lost the connection",
        open_local(server): "The local server has stopped",
    }
    threading.Timer(0.5, psutil.Process(server.status().pid).kill).start()
    for database, cause in clients.items():
        with pytest.raises(DatabaseError, match=cause):
            database.read(ENDLESS, seconds=60)
        database.close()


def test_a_server_that_is_too_old(server, monkeypatch):
    """A real server, told to announce an old version."""
    server.stop()
    monkeypatch.setenv("JAVA_TOOL_OPTIONS", "-Dinternal.neo4j.custom.version=5.20.0", prepend=" ")
    with pytest.raises(DatabaseError, match=r"too old: it runs 5\.20\.0.*5\.26"):
        connect(server)
    server.stop()
