"""Bias, error and true coverage of every estimator, by seeded simulation.

    python benchmarks/estimators.py [RECORDS]

Two climates with a known 50-year wind:

gumbel  Annual maxima that are exactly Gumbel (mode 63, slope 5 km/h).
hourly  Hours with a Weibull parent (scale 22 km/h, shape 2), made from a Gaussian series with
        a memory of 20 hours for storms and a tenth of its variance as noise. Its true wind is
        read from the ranked maxima of all the years simulated.
"""

import sys
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from scipy.signal import lfilter
from scipy.special import log_ndtr

from dswind.methods.estimators import ESTIMATORS, Hours, NoEstimate, Sample, estimate

LENGTHS = (15, 30, 60)
PERIOD = np.array([50.0])
HOURS = 8766


def hourly_winds(random: np.random.Generator, years: int) -> np.ndarray:
    memory = np.exp(-1 / 20)
    storms = lfilter(
        [np.sqrt(1 - memory**2)], [1, -memory], random.normal(size=years * HOURS + 500)
    )
    gaussian = np.sqrt(0.9) * storms[500:] + np.sqrt(0.1) * random.normal(size=years * HOURS)
    return 22 * np.sqrt(-log_ndtr(-gaussian))


def trial(case: tuple[str, int]) -> tuple[np.ndarray, dict[tuple[str, int], list[float]]]:
    """One record's maxima, and each method's speed and 50% and 95% limits at each length."""
    climate, seed = case
    random = np.random.default_rng([seed, len(climate), ord(climate[0])])
    winds = hourly_winds(random, max(LENGTHS)) if climate == "hourly" else None
    maxima = (
        random.gumbel(63, 5, max(LENGTHS)) if winds is None else winds.reshape(-1, HOURS).max(1)
    )
    results = {}
    for years in LENGTHS:
        hours = None
        if winds is not None:
            index = np.arange(years * HOURS)
            hours = Hours(index * 3600, winds[index], index >= 0, years, HOURS, index // HOURS)
        sample = Sample(maxima[:years], hours)
        for method, estimator in ESTIMATORS.items():
            if hours or estimator.needs == "maxima":
                try:
                    half, most = (estimate(method, sample, PERIOD, c) for c in (0.5, 0.95))
                    results[method, years] = [float(each[0]) for each in (*half, *most[1:])]
                except NoEstimate:
                    results[method, years] = [np.nan] * 5
    return maxima, results


def main(records: int) -> None:
    for climate in ("gumbel", "hourly"):
        with ProcessPoolExecutor() as pool:
            trials = list(
                pool.map(trial, [(climate, seed) for seed in range(records)], chunksize=10)
            )
        truth = 63 - 5 * np.log(-np.log(1 - 1 / PERIOD[0]))
        if climate == "hourly":
            truth = np.quantile([maxima for maxima, _ in trials], 1 - 1 / PERIOD[0])
        print(f"\n{climate}: {records} records, true 50-year wind {truth:.1f} km/h")
        print("Each cell is for", ", ".join(map(str, LENGTHS)), "years.\n")
        print("| Method | Bias, % | RMS error, % | 50% limits hold, % | 95% limits hold, % |")
        print("|---|---|---|---|---|")
        for method in dict.fromkeys(method for method, _ in trials[0][1]):
            speed, *limits = np.array([[r[method, n] for n in LENGTHS] for _, r in trials]).T
            error = 100 * (speed / truth - 1)
            held = [
                100 * ((low <= truth) & (truth <= high)).mean(1)
                for low, high in (limits[:2], limits[2:])
            ]
            cells = [(np.nanmean(error, 1), "+.1f"), (np.sqrt(np.nanmean(error**2, 1)), ".1f")]
            cells += [(each, ".0f") for each in held]
            print(
                f"| `{method}` |", *(", ".join(f"{v:{f}}" for v in row) + " |" for row, f in cells)
            )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1000)
