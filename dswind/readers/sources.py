"""Files, folders, patterns, archives and workbooks, opened as streams of UTF-8 lines."""

import codecs
import glob
import gzip
import io
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple, cast

from dswind.files.limits import (
    DATA_FILE_BYTES,
    FILES_PER_IMPORT,
    LINE_BYTES,
    MEGABYTE,
    WHOLE_FILE_BYTES,
    check_size,
)
from dswind.files.text import decode, wide_encoding
from dswind.records.errors import DswindError

BLOCK_BYTES = MEGABYTE // 4  # a larger buffer costs more to allocate than a month's file to read
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_DAMAGE = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, RuntimeError, ValueError)


class NotWind(DswindError):
    """No table of winds was recognised in the file."""


class Source(NamedTuple):
    name: str
    open: Callable[[], IO[bytes]]
    named: bool  # the user named this very file, so it must not be passed over


def expand(paths: Iterable[Path]) -> Iterator[Source]:
    for path in paths:
        if path.is_file():
            yield from _unpacked(Source(str(path), partial(_open, path), True))
            continue
        # Windows leaves patterns to the program.
        found = [path] if path.is_dir() else map(Path, glob.glob(str(path), recursive=True))  # noqa: PTH207
        files = []
        for each in found:
            for file in each.rglob("*") if each.is_dir() else [each]:
                if file.is_file() and not _is_hidden(file.name):
                    files.append(file)
                if len(files) > FILES_PER_IMPORT:
                    raise DswindError(
                        f"{path} holds over {FILES_PER_IMPORT:,} files. Name one station's folder."
                    )
        if not files:
            raise DswindError(f"There is no file at {path}. Check the name and the folder.")
        for file in sorted(files):
            yield from _unpacked(Source(str(file), partial(_open, file), False))


def _is_hidden(name: str) -> bool:
    return name.startswith((".", "~$"))


def _open(path: Path) -> IO[bytes]:
    check_size(path, path.stat().st_size, DATA_FILE_BYTES)
    return path.open("rb")


def _unpacked(source: Source, depth: int = 0) -> Iterator[Source]:
    try:
        with source.open() as file:
            magic = file.read(4)
        if magic[:2] in (b"\x1f\x8b", b"PK") and depth > 2:
            raise DswindError(f"{source.name} has archives within archives. Unpack it first.")
        if magic[:2] == b"\x1f\x8b":
            yield from _unpacked(source._replace(open=partial(_gunzip, source)), depth + 1)
        elif magic == b"\xd0\xcf\x11\xe0" and source.name.lower().endswith(".xls"):
            yield from _sheets(source)
        elif magic == b"PK\x03\x04":
            yield from _members(source, depth)
        else:
            yield source
    except _DAMAGE as error:
        raise _damaged(source, error) from None


def _damaged(source: Source, error: Exception) -> DswindError:
    return DswindError(f"{source.name} is damaged, cut short or locked ({error}). Get it again.")


def _gunzip(source: Source) -> IO[bytes]:
    file = gzip.GzipFile(fileobj=source.open())
    file.myfileobj = cast("io.FileIO", file.fileobj)  # so that closing closes both
    return cast("IO[bytes]", file)


def _members(source: Source, depth: int) -> Iterator[Source]:
    with source.open() as file, zipfile.ZipFile(file) as archive:
        members = sorted(archive.infolist(), key=lambda member: member.filename)
        workbook = bool(_WORKBOOK_PARTS & set(archive.namelist()))
        unpacked = sum(member.file_size for member in members)
        check_size(f"{source.name}, unpacked,", unpacked, DATA_FILE_BYTES // (4 if workbook else 1))
        if workbook:
            yield from _sheets(source)
            return
        for member in members:
            if not member.is_dir() and not _is_hidden(Path(member.filename).name):
                name = f"{source.name}/{member.filename}"
                yield from _unpacked(Source(name, partial(archive.open, member), False), depth + 1)


def _sheets(source: Source) -> Iterator[Source]:
    from python_calamine import CalamineWorkbook

    with source.open() as file:
        content = file.read(WHOLE_FILE_BYTES + 1)
    check_size(source.name, len(content), WHOLE_FILE_BYTES)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = {
            name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for name in book.sheet_names
        }
    except Exception as error:  # the library's errors share no narrower base
        raise _damaged(source, error) from None
    for name, rows in sheets.items():
        text = "".join("\t".join(map(_cell_text, row)) + "\n" for row in rows)
        only = source.named and len(sheets) == 1
        yield Source(f"{source.name}, sheet {name}", partial(io.BytesIO, text.encode()), only)


def _cell_text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return " ".join(str(cell).replace('"', "").split())


def blocks(source: Source) -> Iterator[bytes]:
    """The source as UTF-8 with plain line ends, in pieces that end with a line."""
    try:
        with source.open() as file:
            yield from _blocks(source.name, file)
    except _DAMAGE as error:
        raise _damaged(source, error) from None


def _blocks(name: str, file: IO[bytes]) -> Iterator[bytes]:
    data = file.read(BLOCK_BYTES)
    wide = wide_encoding(data)
    decoder = codecs.getincrementaldecoder(wide)("replace") if wide else None
    if not wide and data[:512].count(0) > 3:
        raise NotWind(f"{name} is not a text file or a workbook.")
    rest, size = b"", 0
    while data:
        size += len(data)
        check_size(f"{name}, unpacked,", size, DATA_FILE_BYTES)
        text = rest + (decoder.decode(data).encode() if decoder else data)
        data = file.read(BLOCK_BYTES) if len(data) == BLOCK_BYTES else b""
        cut = (text.rfind(b"\n") + 1 or text.rfind(b"\r") + 1) if data else len(text)
        text, rest = _normal(text[:cut]), text[cut:]
        # Any line twice as long as the stride covers one of these stretches.
        stride = LINE_BYTES // 2
        starts = range(0, len(text) - stride, stride)
        if len(rest) > LINE_BYTES or any(text.find(b"\n", at, at + stride) < 0 for at in starts):
            raise NotWind(f"{name} has a line over the limit of {stride:,} characters.")
        yield text


def _normal(text: bytes) -> bytes:
    text = text.removeprefix(codecs.BOM_UTF8).rstrip(b"\x1a\0")
    if b"\r" in text or not text[text.find(b"\n") + 1 :].isascii() or not _is_utf8_line(text):
        text = decode(text).encode()
    return text if text.endswith(b"\n") else text + b"\n"


def _is_utf8_line(text: bytes) -> bool:
    return "\ufffd" not in text[: text.find(b"\n") + 1].decode("utf-8", "replace")
