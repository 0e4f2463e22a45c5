"""From a path to bytes, and from bytes to text."""

import codecs
import re
from os import PathLike
from pathlib import Path
from typing import BinaryIO

from hereditary_mms.files.options import Note
from hereditary_mms.model.errors import InputError, shown

MAX_FILE_BYTES = 256 * 2**20

_MARKS = (  # UTF-32's mark begins with UTF-16's, so it comes first
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
    ((codecs.BOM_UTF8,), "utf-8"),
)
_SAMPLE_BYTES = 2**16


def read_bytes(path: str | PathLike[str]) -> bytes:
    try:
        _require_small(Path(path).stat().st_size)
        with Path(path).open("rb") as stream:
            return read_stream(stream)
    except OSError as error:
        raise InputError("", f"cannot read the file ({error.strerror})") from None


def read_stream(stream: BinaryIO) -> bytes:
    """A pipe has no size to ask for, so this stops reading at the limit."""
    pieces, size = [], 0
    while piece := stream.read(2**20):
        pieces.append(piece.encode(errors="replace") if isinstance(piece, str) else piece)
        size += len(piece)
        _require_small(size)
    return b"".join(pieces)


def _require_small(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError("", f"the file is over the limit of {MAX_FILE_BYTES // 2**20} MiB")


def decode(content: bytes, encoding: str | None, note: Note) -> str:
    """The text, with every line end as a line feed. A byte-order mark outranks `encoding`."""
    marked = next((name for marks, name in _MARKS if content.startswith(marks)), None)
    chosen = marked or encoding or _unmarked_encoding(content, note)
    try:
        text = content.decode(chosen)
    except UnicodeDecodeError as error:
        fix = "save the file again as UTF-8" if marked else "name the right one with --encoding"
        line = content.count(b"\n", 0, error.start) + 1
        cause = f"the byte {content[error.start]:#04x} does not fit the encoding {chosen}; {fix}"
        raise InputError(f"line {line}", cause) from None
    except (LookupError, ValueError):
        cause = f"unknown encoding {shown(chosen)}; --encoding takes names such as cp1252 or gbk"
        raise InputError("", cause) from None
    text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    if not text or text.isspace():
        raise InputError("", "the file is empty")
    return text


def decode_companion(content: bytes, encoding: str | None, note: Note) -> str:
    """`encoding` is mostly meant for a table, and a JSON file beside it is still UTF-8."""
    is_utf8 = content.decode(errors="ignore").encode() == content
    return decode(content, None if is_utf8 else encoding, note)


def _unmarked_encoding(content: bytes, note: Note) -> str:
    start = content[:_SAMPLE_BYTES]
    if start.count(0) > len(start) // 4:  # ASCII in UTF-16 or UTF-32, whose zeros show the order
        wide = "32" if 2 * start.count(0) > len(start) + 1 else "16"
        return f"utf-{wide}-{'le' if start[1::2].count(0) > start[::2].count(0) else 'be'}"
    try:
        content.decode()
    except UnicodeDecodeError as error:
        return _code_page(content, error.start, note)
    return "utf-8"


def _code_page(content: bytes, first_bad: int, note: Note) -> str:
    end = content.find(b"\n", first_bad + _SAMPLE_BYTES)  # never inside a character
    start = content[max(0, first_bad - _SAMPLE_BYTES) : end if end > 0 else None]
    if re.search(rb"[\x00-\x08]", start):
        raise InputError("", "not a text file or an xlsx workbook")
    as_utf8 = start.decode(errors="replace")
    if 2 * as_utf8.count("\ufffd") <= len(re.findall(r"[^\x00-\x7f]", as_utf8)):
        return "utf-8"  # with a stray byte, which `decode` reports

    from hereditary_mms.files.code_pages import code_page

    return code_page(start, note)
