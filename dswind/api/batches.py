"""Many stations at once: on every core, or on a Dask cluster."""

import os
from collections.abc import Iterable, Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, as_completed
from importlib.util import find_spec
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from dswind.api import PathLike, Progress, quietly
from dswind.api.batch_task import STATE, Task, finished, perform
from dswind.api.result import Result
from dswind.figures.maps import station_map
from dswind.files.writing import check_writable
from dswind.library.directory import Directory
from dswind.library.holdings import holdings
from dswind.library.home import Library
from dswind.page.document import Document, Part
from dswind.records import values
from dswind.records.choices import Choices
from dswind.records.errors import DswindError, located
from dswind.records.reservoir import Reservoir
from dswind.records.text import id_from, slug
from dswind.study.study_file import StudyFile, read_study
from dswind.tables.batch import Outcome, batch_basis, summary_table

_SUMMARIES = ("summary.csv", "summary.pdf")


def batch(
    source: PathLike,
    *,
    area: str | None = None,
    stations: str | Iterable[str] = (),
    folder: PathLike = "batch-results",
    period: float | str = 50,
    jobs: int | None = None,
    scheduler: str | None = None,
    force: bool = False,
    progress: Progress = quietly,
    library: PathLike | None = None,
) -> Result:
    """Import a folder of station folders, or run a study file over an area or a list.

    A station that fails has the status 'failed' in the rows. Run again, finished ones are skipped.
    """
    home, origin, out = (
        Library(library),
        values.path(source).absolute(),
        values.path(folder).absolute(),
    )
    with located("--period"):
        years = values.number(period, 1.01, 1e5)
    names = [
        name.strip()
        for each in values.several(stations)
        for name in str(each).split(",")
        if name.strip()
    ]
    if origin.is_dir():
        if area or names:
            raise DswindError(
                "A folder is imported whole. --area and --station go with a study file."
            )
        study, sources = StudyFile("", Choices(), Reservoir(), ()), _station_folders(origin, out)
    else:
        study, sources = read_study(origin), dict.fromkeys(_station_ids(home, area, names))
    check_writable((out / name for name in _SUMMARIES), force or (out / STATE).is_dir())
    (out / STATE).mkdir(parents=True, exist_ok=True)
    tasks = [
        Task(home.home, station, path, study, years, out, force)
        for station, path in sources.items()
    ]
    outcomes = {task.station: done for task in tasks if not force and (done := finished(task))}
    waiting, resumed = [task for task in tasks if task.station not in outcomes], len(outcomes)
    progress(len(outcomes), len(tasks))
    for outcome in _on_cluster(waiting, scheduler) if scheduler else _on_cores(waiting, jobs):
        outcomes[outcome.id] = outcome
        progress(len(outcomes), len(tasks))
    result = _summary([outcomes[task.station] for task in tasks], study, years, resumed, home)
    for name in _SUMMARIES:
        result.save(out / name, force=True)
    return result


def _summary(
    outcomes: list[Outcome], study: StudyFile, period: float, resumed: int, library: Library
) -> Result:
    units, basis = study.choices.units, batch_basis(outcomes, study.choices, resumed)
    parts: list[Part] = [summary_table(outcomes, period, units, basis)]
    placed = [
        (o.latitude, o.longitude, o.speed)
        for o in outcomes
        if o.latitude and o.longitude and o.speed
    ]
    if placed:
        parts.append(
            station_map(
                f"{period:g}-year winds over land ({units}), all directions", placed, units, basis
            )
        )
    return Result(Document("summary", parts), library)


def _station_folders(tree: Path, out: Path) -> dict[str, Path | None]:
    """Each folder or archive is a station, unless it only groups folders with names."""
    found: dict[str, Path | None] = {}

    def visit(folder: Path, depth: int) -> None:
        for entry in sorted(folder.iterdir()):
            if (
                entry.name.startswith(".")
                or entry == out
                or not (entry.is_dir() or entry.suffix.lower() == ".zip")
            ):
                continue
            inside = (
                [each for each in entry.iterdir() if not each.name.startswith(".")]
                if entry.is_dir()
                else []
            )
            if (
                inside
                and depth < 3
                and all(
                    each.is_dir() and not (each.name.isdecimal() and len(each.name) <= 4)
                    for each in inside
                )
            ):
                visit(entry, depth + 1)
                continue
            station = id_from(entry.name if entry.is_dir() else entry.stem) or "unnamed"
            if found.setdefault(station, entry) != entry:
                raise DswindError(
                    f"{found[station]} and {entry} would share the id {station}. Rename one."
                )

    visit(tree, 0)
    if not found:
        raise DswindError(
            f"{tree} holds no folders of stations. For one station, use 'dswind import'."
        )
    return found


def _station_ids(library: Library, area: str | None, names: list[str]) -> list[str]:
    directory = Directory(library)
    listed = [
        s
        for s in directory.stations.values()
        if area and (area.lower() == "all" or slug(area) in slug(s.area))
    ]
    ids = [station.id for station in listed if holdings(library, station.id)]
    for name in names:  # a name that fits nothing fails alone, in the summary
        ids.append(
            found[0].id
            if len(found := directory.matches(name)) == 1
            else slug(name)[:64] or "unnamed"
        )
    if not ids:
        areas = ", ".join(sorted({station.area for station in directory.stations.values()}))
        raise DswindError(
            f"No station with data was chosen. Give --station, or --area: all, {areas}."
        )
    return ids


def _one_thread() -> None:
    os.environ["POLARS_MAX_THREADS"] = "1"  # the cores are already shared out by station


def _on_cores(tasks: list[Task], jobs: int | None) -> Iterator[Outcome]:
    workers = min(jobs or os.cpu_count() or 1, len(tasks), 61)  # Windows allows 61
    if workers <= 1:
        yield from map(perform, tasks)
        return
    pool = ProcessPoolExecutor(workers, get_context("spawn"), _one_thread)
    try:
        for future in as_completed([pool.submit(perform, task) for task in tasks]):
            yield future.result()
    except BrokenExecutor:
        raise DswindError(
            "A worker process died, perhaps for lack of memory. Finished stations are kept: "
            "run again "
            'with --jobs 1. In a script, call batch() under `if __name__ == "__main__":`.'
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _on_cluster(tasks: list[Task], address: str) -> Iterator[Outcome]:
    if find_spec("distributed") is None:
        raise DswindError(
            "--scheduler needs the 'cluster' extra. In DSWIND's folder, install it with: "
            'python -m pip install ".[cluster]"'
        )
    import distributed

    dask: Any = distributed
    try:
        client = dask.Client(address, timeout=10)
    except (OSError, ValueError) as error:
        raise DswindError(
            f"No Dask scheduler answers at {address} ({error}). Check the address."
        ) from None
    with client:
        futures = {client.submit(perform, task, pure=False): task for task in tasks}
        for future in dask.as_completed(futures):
            if future.status == "finished":
                yield future.result()
            else:
                yield Outcome(
                    futures[future].station, remark=f"The worker failed: {future.exception()}"
                )
