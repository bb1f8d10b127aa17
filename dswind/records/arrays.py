"""Names for the array types."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.integer[Any]]
Bools: TypeAlias = NDArray[np.bool_]
Times: TypeAlias = NDArray[np.datetime64]


def month_of(seconds: Ints) -> Ints:
    """Month numbers (see `records.months`) of times in seconds since 1970."""
    return seconds.astype("M8[s]").astype("M8[M]").astype(np.int64)


def month_start(months: Ints) -> Ints:
    """Seconds since 1970 at which each month begins."""
    return months.astype("M8[M]").astype("M8[s]").astype(np.int64)


def run_starts(values: NDArray[Any]) -> Ints:
    """Index of the first element of each run of equal values."""
    return np.flatnonzero(np.concatenate([[True], values[1:] != values[:-1]]))[: len(values)]
