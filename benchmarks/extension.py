"""How well `extend` recovers a real station's winds when most of its years are hidden.

    python benchmarks/extension.py FOLDER

FOLDER holds ECCC's hourly files for 1989-2003 in swift-current-a/ and north-battleford-a/.
Each run of three years of one station is extended from the other, and its 50-year winds are set
against those from its own 15 years.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np

import dswind

STATIONS = ("north-battleford-a", "swift-current-a")


def winds(station: str, library: str) -> np.ndarray:
    rows = dswind.Study(station, periods=50, library=library).gumbel().rows
    return np.array([row["speed"] for row in rows], float)


def main(folder: Path) -> None:
    print("| Hidden station | Years kept | Correlation | Error in ALL, % | RMS over sectors, % |")
    print("|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as library:
        for station in STATIONS:
            dswind.import_files(folder / station, station, library=library)
        for site, neighbour in (STATIONS, STATIONS[::-1]):
            truth = winds(site, library)
            for first in range(1989, 2004, 3):
                files = [folder / site / f"*-{year}_*" for year in range(first, first + 3)]
                short, kept = f"{site}-{first}", f"{first}-{first + 2}"
                dswind.import_files(files, short, library=library)
                try:
                    fit = dswind.extend(short, neighbour, library=library).rows[-1]
                except dswind.DswindError as refusal:
                    correlation = str(refusal).split("correlate at ")[1][:4]
                    print(f"| {site} | {kept} | {correlation} | refused | |")
                    continue
                error = 100 * (winds(f"{short}-synthetic", library) / truth - 1)
                spread = np.sqrt(np.mean(error[:8] ** 2))
                print(
                    f"| {site} | {kept} | {fit['correlation']:.2f} | {error[8]:+.1f} | "
                    f"{spread:.1f} |"
                )
            error = 100 * (winds(neighbour, library) / truth - 1)
            spread = np.sqrt(np.mean(error[:8] ** 2))
            print(f"| {site} | none: the neighbour as it is | | {error[8]:+.1f} | {spread:.1f} |")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
