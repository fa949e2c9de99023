"""What a file that is replaced keeps, and what guards its bytes."""

import os
import shutil
import struct
import subprocess
import tempfile
from pathlib import Path

import pytest

ACCESS, DEFAULT = "system.posix_acl_access", "system.posix_acl_default"
NOBODY = 65534
# The owner and one other user may write; the group and all others may do nothing.
ENTRIES = [(1, 6, -1), (2, 6, NOBODY), (4, 0, -1), (16, 6, -1), (32, 0, -1)]
ACCESS_LIST = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in ENTRIES)


def set_list(path, name):
    try:
        os.setxattr(path, name, ACCESS_LIST)
    except OSError:
        pytest.skip("this file system has no access lists")


def test_an_access_list_is_kept(moses, example):
    Path("cover.txt").touch()
    set_list("cover.txt", ACCESS)
    moses("detect", example, "-o", "cover.txt")
    assert os.getxattr("cover.txt", ACCESS) == ACCESS_LIST


def test_no_access_list_is_gained_from_the_folder(moses, example):
    Path("cover.txt").touch()
    set_list(".", DEFAULT)
    moses("detect", example, "-o", "cover.txt")
    assert ACCESS not in os.listxattr("cover.txt")


def test_a_flipped_bit_of_zstd_is_noticed(moses, example):
    moses("detect", example, "-o", "cover.txt.zst")
    packed = Path("cover.txt.zst").read_bytes()
    moses("score", example, "cover.txt.zst")
    for at in range(len(packed) // 2, len(packed), 7):
        Path("bad.zst").write_bytes(packed[:at] + bytes([packed[at] ^ 1]) + packed[at + 1 :])
        assert "not in the graph" not in moses("score", example, "bad.zst", status=1).stderr


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can act as two users")
def test_a_sticky_folder_fails_before_the_graph_is_read(binary):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o1777)
        (folder / "cover.txt").touch()
        (folder / "cover.txt").chmod(0o666)
        words = [shutil.copy(binary, folder), "detect", "missing.txt", "-o", "cover.txt"]
        done = subprocess.run(
            words, cwd=folder, user=NOBODY, capture_output=True, text=True, check=False
        )
    assert done.returncode == 1
    assert "its folder is sticky" in done.stderr
