"""A station's observations. They are the library's one binary file: a numpy archive."""

import math
from collections.abc import Callable
from typing import BinaryIO

import numpy as np

from dswind.files.versions import FORMAT, check_format
from dswind.library.holdings import observations_path
from dswind.library.home import Library
from dswind.records.errors import DswindError
from dswind.records.observations import Observations


def read_observations(library: Library, station_id: str, daily: bool) -> Observations | None:
    import zipfile

    path = library.find(observations_path(station_id, daily))
    if path is None:
        return None
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as stored:
            check_format(path, int(stored["format"]))
            offset = float(stored["utc_offset_h"])
            return Observations(
                stored["time"],
                stored["speed"],
                stored["direction"],
                stored.get("gust"),
                daily,
                None if math.isnan(offset) else offset,
                tuple(stored["station_ids"].tolist()),
            )
    except (zipfile.BadZipFile, ValueError, KeyError, EOFError, RuntimeError, TypeError):
        raise DswindError(
            f"{path} is damaged. Restore it from a copy, or delete it and import the files again."
        ) from None


def observations_writer(observations: Observations) -> Callable[[BinaryIO], None]:
    offset = observations.utc_offset_h
    arrays = {
        "format": np.array(FORMAT),
        "time": observations.time,
        "speed": observations.speed,
        "direction": observations.direction,
        "utc_offset_h": np.array(math.nan if offset is None else offset),
        "station_ids": np.array(observations.station_ids, str),
    }
    if observations.gust is not None:
        arrays["gust"] = observations.gust
    return lambda file: np.savez(file, **arrays)  # type: ignore[arg-type]
