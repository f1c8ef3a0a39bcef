"""A stand-in for a load balancer in front of a real server."""

import socket
import threading
import time
from contextlib import suppress
from urllib.parse import urlsplit


class Proxy:
    """Passes connections on to `uri`, each after `delay` seconds, or hangs up while `down`."""

    def __init__(self, uri):
        self.delay, self.down = 0, False
        self._target = urlsplit(uri).hostname, urlsplit(uri).port
        self._sockets, self._forgotten = [], set()
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.address = f"127.0.0.1:{self._listener.getsockname()[1]}"
        _in_background(self._accept)

    def forget(self):
        """Swallow whatever the open connections send from now on."""
        self._forgotten.update(self._sockets)

    def hang_up(self):
        """End the open connections."""
        for each in self._sockets:
            with suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)

    def close(self):
        """End them, and refuse new ones."""
        self._sockets.append(self._listener)
        self.hang_up()
        for each in self._sockets:
            each.close()

    def _accept(self):
        with suppress(OSError):
            while True:
                client, _ = self._listener.accept()
                if self.down:
                    client.close()
                    continue
                time.sleep(self.delay)
                server = socket.create_connection(self._target)
                self._sockets += [client, server]
                _in_background(self._copy, client, server)
                _in_background(self._copy, server, client)

    def _copy(self, source, target):
        with suppress(OSError):
            while data := source.recv(2**16):
                if source not in self._forgotten:
                    target.sendall(data)


def _in_background(call, *arguments):
    threading.Thread(target=call, args=arguments, daemon=True).start()
