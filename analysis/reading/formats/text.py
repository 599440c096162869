"""From a file to its text, whatever the encoding."""

import codecs
import gzip
import io
import re
import unicodedata
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ...words import option
from ..options import UnsettledError
from .limits import MAX_BYTES, check_limit

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\x1a]|\x1b\\[[0-9;]*m")  # the last is a terminal's colour
_EAST_ASIAN_PAGES = ("gbk", "cp949", "cp932", "cp950")
_AS_WINDOWS_1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}


@contextmanager
def naming_the_file(path: Path | str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        stop = "" if str(error).endswith((".", "?")) else "."
        raise UnsettledError(f"{path}: {error}{stop}", getattr(error, "remedies", ())) from None


def read_bytes(path: Path) -> bytes:
    """Errors leave it to the caller to name the file."""
    if path.is_dir():
        raise ValueError("this is a folder; name the files in it")
    if not path.exists():
        raise ValueError("there is no such file")
    check_limit(path.stat().st_size, MAX_BYTES, "bytes")
    with path.open("rb") as file:
        data = file.read() if path.is_file() else file.read(MAX_BYTES + 1)  # a pipe does not tell its size
    check_limit(len(data), MAX_BYTES, "or more bytes")
    return _unpacked(data) if data.startswith(b"\x1f\x8b") else data


def _unpacked(packed: bytes) -> bytes:
    try:
        data = gzip.GzipFile(fileobj=io.BytesIO(packed)).read(MAX_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise ValueError(f"this gzip file is damaged ({error})") from None
    check_limit(len(data), MAX_BYTES, "or more bytes, unpacked,")
    return data


def decode(data: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text, with plain line ends, and a description of its encoding."""
    name = encoding or _evident_encoding(data)
    try:
        text, description = data.decode(name or "utf-8"), f"{(name or 'utf-8').upper()} text"
    except LookupError:
        raise ValueError(f"{name!r} is not an encoding; try utf-8, cp1252 or cp1251") from None
    except UnicodeDecodeError as error:
        if name:
            raise ValueError(
                f"byte {error.start} is not valid {name}; name the right one with {option('encoding')}"
            ) from None
        # Byte by byte, since a file that two editors have saved may be UTF-8 in part.
        text = data.decode("utf-8", "surrogateescape").translate(_AS_WINDOWS_1252)
        description = (
            f"a legacy code page, taken as Windows-1252 (if names look wrong, use {option('encoding')})"
        )
    if "\r" in text:
        text = re.sub("\r+\n?", "\n", text)
    # pandas would end a cell at a NUL, and read 1<NUL>5 as 1.
    if (position := text.find("\0")) >= 0:
        line = text.count("\n", 0, position) + 1
        raise ValueError(f"line {line} holds a NUL character, so this is neither text nor an Excel workbook")
    return clean(text), description


def clean(text: str) -> str:
    """Without what no reader sees, so that names which look the same are the same."""
    if text.isascii() and "\x1a" not in text and "\x1b" not in text:
        return text
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text))


def _evident_encoding(data: bytes) -> str | None:
    """By a byte-order mark, by the zeros of UTF-16, or by how ± is written between two numbers."""
    start = data[:2000]
    for mark, name in _MARKS:
        if start.startswith(mark):
            return name
    if start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    for name in _EAST_ASIAN_PAGES:
        if re.search(rb"\d ?" + re.escape("±".encode(name)) + rb" ?\d", start):
            return name
    return None
