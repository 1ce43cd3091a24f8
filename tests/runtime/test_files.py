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
