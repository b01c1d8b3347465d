"""Files that would exhaust the memory are refused under a small heap, with one line."""

import gzip
import os
import struct
import subprocess
import tempfile
import unittest
import zlib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MATRIX = b"%%MatrixMarket matrix coordinate real general\n"
MESH = b"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"


def endless(head, filler):
    """Two gigabytes with no line break, as gzip members one after the other."""
    return gzip.compress(head) + gzip.compress(filler * (2**24 // len(filler))) * 128


def png(side):
    def chunk(content):
        return struct.pack(">I", len(content) - 4) + content + struct.pack(">I", zlib.crc32(content))

    header = chunk(b"IHDR" + struct.pack(">IIBBBBB", side, side, 1, 0, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT" + zlib.compress(bytes(side * (side // 8 + 1)), 1)) + chunk(b"IEND")


def tiff(side):
    tags = {256: side, 257: side, 258: 8, 259: 8, 262: 1, 273: 122, 277: 1, 278: side, 279: 8}
    entries = b"".join(struct.pack("<HHII", tag, 4, 1, value) for tag, value in tags.items())
    return b"II*\0" + struct.pack("<IH", 8, len(tags)) + entries + bytes(4) + zlib.compress(b"")


def npy(side):
    return b"\x93NUMPY\1\0v\0" + f"{{'descr': '<f8', 'fortran_order': False, 'shape': ({side}, {side}), }}".ljust(117).encode() + b"\n"


class LimitChecks(unittest.TestCase):
    def refuses(self, command, content, cause):
        with self.subTest(command=command[:40], content=content[:60]), tempfile.TemporaryDirectory() as folder:
            Path(folder, "input").write_bytes(content)
            done = subprocess.run(
                [ROOT / "schwarz", *command.split(), "--quiet"],
                cwd=folder, env={**os.environ, "JAVA_OPTS": "-Xmx256m"}, capture_output=True, text=True, timeout=120,
            )
            self.assertEqual((2, 1), (done.returncode, len(done.stderr.splitlines())), done.stderr[:2000])
            self.assertIn(cause, done.stderr)
            self.assertEqual(["input"], os.listdir(folder))

    def test_a_claimed_size(self):
        self.refuses("qp input", MATRIX + b"900000000 900000000 1\n1 1 1\n", "-Xmx")
        self.refuses("qp input", MATRIX + b"2 2 99999999999\n1 1 1\n", "1,000,000,000")
        self.refuses("flow input", b"p min 400000000 1\n", "-Xmx")
        self.refuses("solve poisson --mesh input", MESH + b"$Nodes\n2000000000\n1 0 0 0\n", "cut off")
        self.refuses("solve poisson --grid 20000", b"", "-Xmx")
        self.refuses("denoise input", b"P5 30000 30000 255\n", "-Xmx")
        self.refuses("denoise input", npy(20000), "cut off")
        self.refuses("fit input", b"1 1:1\n0 900000000:1\n", "-Xmx")

    def test_an_endless_line(self):
        self.refuses("qp input", endless(MATRIX + b"%", b"x"), "longer than")
        self.refuses("flow input", endless(b"c ", b"x"), "longer than")
        self.refuses("solve poisson --mesh input", endless(MESH + b"$Nodes\n", b"1"), "is expected")
        self.refuses("fit input", endless(b"a,label\n", b"1,"), "longer than")
        self.refuses("denoise input", endless(b"P2\n", b"1"), "is expected")

    def test_a_deep_formula(self):
        self.refuses("solve poisson --grid 4 --source " + "(" * 50_000 + "x" + ")" * 50_000, b"", "200")

    def test_an_image_that_unpacks_to_gigabytes(self):
        self.refuses("denoise input", png(40_000), "-Xmx")
        self.refuses("denoise input", tiff(40_000), "-Xmx")
        self.refuses("denoise input", endless(npy(16_000), b"\0"), ".npy")


if __name__ == "__main__":
    unittest.main()
