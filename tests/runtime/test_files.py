import codecs
import os

import pytest

from regex_equiv.errors import FileError
from regex_equiv.runtime.files import decode, read_bytes, write_atomically


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (b"", "utf-16-le"),
        (b"", "utf-16-be"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
        (codecs.BOM_UTF32_BE, "utf-32-be"),
    ],
)
def test_the_encoding_is_detected(mark, encoding):
    assert decode(mark + "(a+é)*\n".encode(encoding), "file") == "(a+é)*\n"


@pytest.mark.parametrize("text", ["", "\0", "a\0bc", "\0abc", "\0\0\0\0"], ids=ascii)
def test_zero_bytes_that_do_not_alternate_are_utf8(text):
    assert decode(text.encode(), "file") == text


def test_a_decoding_error_names_the_line_and_the_byte():
    with pytest.raises(FileError, match="file, line 3: byte 0xE9 is not valid UTF-8"):
        decode(b"a\nb\n\xe9\n", "file")


def test_the_size_limit_is_inclusive(tmp_path):
    path = tmp_path / "file"
    path.write_bytes(b"abc")
    assert read_bytes(path, 3) == b"abc"
    with pytest.raises(FileError, match="limit of 2 bytes"):
        read_bytes(path, 2)


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX modes and links")
def test_writing_keeps_links_and_modes_and_leaves_no_temporary_file(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.write_bytes(b"old")
    target.chmod(0o640)
    link.symlink_to(target)
    write_atomically(link, b"new")
    assert link.is_symlink()
    assert (target.read_bytes(), target.stat().st_mode & 0o777) == (b"new", 0o640)
    assert sorted(tmp_path.iterdir()) == [link, target]


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("text", ["a", "aaε", "εaa", "a" * 200 + "\0", "a" * 101 + "ε" * 300])
def test_utf16_is_recognised_if_it_begins_mostly_with_ascii(encoding, text):
    assert decode(text.encode(encoding), "file") == text


@pytest.mark.parametrize(
    "text", ["a\0a\0bbbbb\0bbbb", "\0a\0abbbb\0bbbbb", "\0\0a\0a\0", "\0\0\0a\0a"]
)
def test_a_few_or_misplaced_zero_bytes_do_not_make_utf16(text):
    assert decode(text.encode(), "file") == text


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"\n\xff\n", "line 2: byte 0xFF is not valid UTF-8;"),
        (codecs.BOM_UTF8 + b"a\n\xff", "line 2: byte 0xFF is not valid UTF-8;"),
        ("∊\n".encode("utf-16") + b"a", "line 2: byte 0x61 is not valid UTF-16;"),
        ("∊\n".encode("utf-32") + b"a", "line 2: byte 0x61 is not valid UTF-32;"),
    ],
)
def test_a_decoding_error_counts_lines_from_the_start(data, message):
    with pytest.raises(FileError, match=message):
        decode(data, "file")


def test_a_failure_names_the_file_and_the_cause(tmp_path):
    path = tmp_path / "missing" / "file"
    with pytest.raises(FileError, match=r"^cannot read .*file: No such file or directory$"):
        read_bytes(path, 1)
    with pytest.raises(FileError, match=r"^cannot write .*file: No such file or directory$"):
        write_atomically(path, b"")
    with pytest.raises(FileError, match=r"^cannot read a\\x00: embedded null"):
        read_bytes("a\0", 1)


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def refuse(_source, _target):
        raise OSError("refused")

    path = tmp_path / "file"
    path.write_bytes(b"old")
    monkeypatch.setattr(os, "replace", refuse)
    with pytest.raises(FileError, match="refused"):
        write_atomically(path, b"new")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX modes")
def test_a_file_gets_no_more_than_the_given_permissions(tmp_path):
    path = tmp_path / "file"
    write_atomically(path, b"new")
    assert path.stat().st_mode & 0o711 == 0o600
    path.chmod(0o664)
    write_atomically(path, b"newer", permissions=0o640)
    assert path.stat().st_mode & 0o777 == 0o640


@pytest.mark.skipif(os.name != "posix", reason="needs named pipes")
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    path = tmp_path / "pipe"
    os.mkfifo(path)
    with open(os.open(path, os.O_RDONLY | os.O_NONBLOCK), "rb") as pipe:
        write_atomically(path, b"data")
        assert (pipe.read(), path.is_fifo()) == (b"data", True)
