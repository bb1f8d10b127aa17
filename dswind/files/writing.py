"""Writing a file whole or not at all."""

import os
from collections.abc import Iterable
from pathlib import Path

from dswind.records.errors import DswindError


def write_durably(path: Path, content: bytes) -> None:
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def write_whole(path: Path, content: bytes) -> None:
    """Replace `path` in one step, so that a crash or a full disk leaves the old file."""
    partial = path.with_name(f".{os.urandom(6).hex()}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_durably(partial, content)
        partial.replace(path)
    except OSError as error:
        error.filename = str(path)
        raise
    finally:
        if partial.exists():
            partial.unlink()


def check_writable(paths: Iterable[Path], force: bool) -> None:
    for path in paths:
        if path.is_dir():
            raise DswindError(f"{path} is a folder. Give the name of a file.")
        if path.exists() and not path.is_file():
            raise DswindError(f"{path} is not an ordinary file. Give another name.")
        if path.exists() and not force:
            raise DswindError(f"{path} exists. Give another name, or --force to replace it.")
