"""get.py against a server on the loopback and a folder, which stand for the sources."""

import contextlib
import functools
import hashlib
import http.server
import io
import os
import shutil
import subprocess
import tempfile
import threading
import unittest
from pathlib import Path
from unittest import mock

import get

ROWS = b"1,2\n"
HOSTED = {"github": "owner/project", "commit": "abc", "path": "rows.csv"}


def write(file, content):
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(content)


class Get(unittest.TestCase):
    def setUp(self):
        stack = contextlib.ExitStack()
        self.addCleanup(stack.close)
        self.scratch = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        self.served, self.folder = self.scratch / "served", self.scratch / "data"
        self.file = self.folder / "sets/a.csv"
        write(self.served / "owner/project/abc/rows.csv", ROWS)
        handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=self.served)
        server = stack.enter_context(http.server.HTTPServer(("127.0.0.1", 0), handler))
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        stack.callback(server.shutdown)
        self.address = f"http://127.0.0.1:{server.server_port}"
        stack.enter_context(mock.patch.object(get, "GITHUB", self.address))
        stack.enter_context(mock.patch.dict(os.environ, no_proxy="127.0.0.1"))
        self.printed = stack.enter_context(contextlib.redirect_stdout(io.StringIO()))
        stack.enter_context(contextlib.redirect_stderr(self.printed))

    def get(self, *words, source=HOSTED, before={}):
        entry = {"source": source, "sha256": hashlib.sha256(ROWS).hexdigest()}
        return get.main(before | {"sets/a.csv": entry}, [str(self.folder), *words])

    def test_a_file_is_got_once(self):
        self.assertEqual(self.get(), 0)
        self.assertEqual(list(self.file.parent.iterdir()), [self.file])
        self.assertEqual(self.file.read_bytes(), ROWS)
        self.assertEqual(self.get(source=HOSTED | {"path": "gone"}), 0)

    def test_verifying_gets_nothing(self):
        self.assertEqual(self.get("--verify"), 77)
        self.assertFalse(self.folder.exists())

    def test_a_wrong_file_is_named_and_left(self):
        write(self.file, b"mine")
        self.assertEqual(self.get(), 1)
        self.assertIn("a.csv does not have the listed checksum", self.printed.getvalue())
        self.assertEqual(self.file.read_bytes(), b"mine")

    def test_a_wrong_download_is_not_kept(self):
        write(self.served / "owner/project/abc/rows.csv", b"changed")
        self.assertEqual(self.get(), 1)
        self.assertFalse(self.folder.exists())

    def test_a_dead_address_does_not_stop_the_rest(self):
        self.assertEqual(self.get(before={"b": {"source": HOSTED | {"path": "gone"}}}), 1)
        self.assertIn("b: HTTP Error 404", self.printed.getvalue())
        self.assertIn("1 right, 0 absent, 1 failed", self.printed.getvalue())

    def test_a_derived_file_comes_only_from_a_copy(self):
        derived = {"derived_from": "owner/project"}
        self.assertEqual(self.get(source=derived), 77)
        write(self.served / "sets/a.csv", ROWS)
        for copy in self.address, str(self.served):
            self.assertEqual(self.get("--from", copy, source=derived), 0)
            self.file.unlink()

    @unittest.skipUnless(shutil.which("dpkg-deb"), "this is not Debian")
    def test_a_file_is_taken_out_of_a_package(self):
        tree, tools = self.scratch / "tree", self.scratch / "bin"
        write(tree / "usr/rows.csv", ROWS)
        write(tree / "DEBIAN/control", b"Package: rows\nVersion: 1\nArchitecture: all\n")
        subprocess.run(["dpkg-deb", "--nocheck", "--build", tree], capture_output=True, check=True)
        write(tools / "apt-get", f"#!/bin/sh\ncp '{tree}.deb' .\n".encode())
        (tools / "apt-get").chmod(0o755)
        with mock.patch.dict(os.environ, PATH=f"{tools}:{os.environ['PATH']}"):
            # Where nothing in the scratch folder may be run, the real one would be found.
            self.assertEqual(shutil.which("apt-get"), str(tools / "apt-get"))
            self.assertEqual(self.get(source={"debian": "rows", "path": "usr/rows.csv"}), 0)
