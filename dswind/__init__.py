"""DSWIND: design winds by direction and return period, from weather station to dam.

The names in `__all__` are the public API; docs/python.md describes them. Everything in the
subpackages is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from dswind.records.errors import DswindError
from dswind.records.version import __version__

if TYPE_CHECKING:
    from dswind.api.batches import batch
    from dswind.api.opinions import convert, extend, fit, short
    from dswind.api.result import Result
    from dswind.api.stations import (
        exclude,
        fetch,
        history,
        import_files,
        reservoir,
        restore,
        stations,
    )
    from dswind.api.study import Study, run
    from dswind.api.terrain import field, zones

__all__ = [
    "DswindError",
    "Result",
    "Study",
    "__version__",
    "batch",
    "convert",
    "exclude",
    "extend",
    "fetch",
    "field",
    "fit",
    "history",
    "import_files",
    "reservoir",
    "restore",
    "run",
    "short",
    "stations",
    "zones",
]

_MODULES = {
    "batches": ("batch",),
    "opinions": ("convert", "extend", "fit", "short"),
    "result": ("Result",),
    "stations": ("exclude", "fetch", "history", "import_files", "reservoir", "restore", "stations"),
    "study": ("Study", "run"),
    "terrain": ("field", "zones"),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        """Loaded on first use, so that the first menu does not wait for numpy."""
        for module, names in _MODULES.items():
            if name in names:
                return getattr(import_module(f"dswind.api.{module}"), name)
        raise AttributeError(f"module 'dswind' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__
