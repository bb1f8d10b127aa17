"""Where the library's files are, and how several of them change in one step."""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, TypeAlias

Changes: TypeAlias = Mapping[str, bytes | Callable[[BinaryIO], None]]  # by relative path

_PACKAGE = Path(__file__).resolve().parent.parent
# In a wheel the three folders are inside the package; in a checkout they are beside it.
SHIPPED = _PACKAGE / "shipped" if (_PACKAGE / "shipped").is_dir() else _PACKAGE.parent


class Library:
    def __init__(self, home: str | os.PathLike[str] | None = None) -> None:
        home = home or os.environ.get("DSWIND_HOME")
        if not home:
            from platformdirs import user_data_dir

            home = user_data_dir("dswind", appauthor=False)
        self.home = Path(home).expanduser().absolute()

    def layers(self, relative: str) -> list[Path]:
        """The shipped file and the user's file of that name, as far as they exist."""
        if (self.home / ".committed").is_dir():
            with self.changing():
                pass  # waits for a change in progress, or finishes one that was cut short
        return [root / relative for root in (SHIPPED, self.home) if (root / relative).exists()]

    def find(self, relative: str) -> Path | None:
        layers = self.layers(relative)
        return layers[-1] if layers else None

    def listing(self, folder: str, suffix: str) -> list[Path]:
        """A folder's files, the shipped ones first."""
        return [
            path
            for layer in self.layers(folder)
            if layer.is_dir()
            for path in sorted(layer.iterdir())
            if path.suffix.lower() == suffix and not path.name.startswith((".", "~"))
        ]

    @contextmanager
    def lock(self, name: str) -> Iterator[None]:
        """Keep other processes from the same work."""
        from dswind.files.locks import held

        (self.home / ".locks").mkdir(parents=True, exist_ok=True)
        with held(self.home / ".locks" / f"{name}.lock"):
            yield

    @contextmanager
    def changing(self) -> Iterator[None]:
        with self.lock("_library"):
            self._move_into_place()
            yield

    def commit(self, changes: Changes, last: Callable[[], Changes] = dict) -> None:
        """Write every file or none. `last` gives changes to files that all stations share.

        The files are staged, and one rename of the staging folder commits them. Whoever finds a
        committed folder moves its files into place, so a crash at any moment loses nothing.
        """
        import shutil

        staging = self.home / ".staging"
        with self.changing():
            shutil.rmtree(staging, ignore_errors=True)
            try:
                staging.mkdir()
                for relative, content in {**changes, **last()}.items():
                    _stage(staging / relative, content)
                    self._check_place(self.home / relative)
                staging.rename(self.home / ".committed")
            finally:
                shutil.rmtree(staging, ignore_errors=True)
            self._move_into_place()

    @staticmethod
    def _check_place(target: Path) -> None:
        """Fail before the commit on a read-only folder, or a file that Excel holds open."""
        target.parent.mkdir(parents=True, exist_ok=True)
        if not os.access(target.parent, os.W_OK):
            raise PermissionError(13, "Permission denied", str(target.parent))
        if target.exists():
            target.open("ab").close()

    def _move_into_place(self) -> None:
        committed = self.home / ".committed"
        if not committed.is_dir():
            return
        for path in sorted(committed.rglob("*"), reverse=True):
            if path.is_dir():
                path.rmdir()
            else:
                path.replace(self.home / path.relative_to(committed))
        committed.rmdir()


def _stage(path: Path, content: bytes | Callable[[BinaryIO], None]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        if isinstance(content, bytes):
            file.write(content)
        else:
            content(file)
        file.flush()
        os.fsync(file.fileno())
