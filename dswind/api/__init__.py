"""The public functions and classes. The commands and the menus are built on them."""

import os
from collections.abc import Callable
from typing import TypeAlias

PathLike: TypeAlias = str | os.PathLike[str]
Progress: TypeAlias = Callable[[int, int], None]


def quietly(done: int, total: int) -> None:
    """The progress function of a caller that wants none."""
