"""A million points of a clothoid through the Python package, beside the C call itself, SciPy and pyclothoids.

Install the package, scipy and pyclothoids, and run this with a C compiler on the path.
"""

import ctypes
import math
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from pyclothoids import Clothoid
from scipy.special import fresnel

import spiral

COUNT, ROUNDS = 1_000_000, 30
LENGTH, RATE = 100, 1 / 300 / 100
# pyclothoids has one point a call, so it gets this share of them.
THINNED = 100
IN_C = """
#include <spiral.h>
#include <stdlib.h>
int fresh(const SpiralCurve *curve, const double *stations, size_t count) {
  SpiralPoint *points = malloc(count * sizeof *points);
  int status = spiral_curve_points(curve, stations, count, points);
  free(points);
  return status;
}
"""


def race(jobs: list[Callable[[], object]]) -> list[float]:
    best = [math.inf] * len(jobs)
    for _ in range(ROUNDS):
        for i, job in enumerate(jobs):
            # Once untimed, so that no job pays for the cache that the one before has emptied.
            job()
            start = time.perf_counter()
            job()
            best[i] = min(best[i], time.perf_counter() - start)
    return best


def main(folder: Path) -> None:
    package = Path(spiral.__file__).parent
    command = ["cc", "-O2", "-shared", "-fPIC", f"-I{package}", "-o", f"{folder}/fresh.so", "-xc", "-"]
    subprocess.run([*command, f"-L{package}", "-lspiral"], input=IN_C.encode(), check=True)
    fresh = ctypes.CDLL(f"{folder}/fresh.so").fresh
    curve, stations = spiral.gcs_new((0, 0, 0), 0, RATE * LENGTH, LENGTH), np.linspace(0, LENGTH, COUNT)
    peer, few, scale = (
        Clothoid.StandardParams(0, 0, 0, 0, RATE, LENGTH),
        stations[::THINNED].tolist(),
        math.sqrt(math.pi / RATE),
    )

    def in_c() -> None:
        assert fresh(curve, ctypes.c_void_p(stations.ctypes.data), ctypes.c_size_t(COUNT)) == 0

    def with_scipy() -> list[object]:
        return [np.multiply(own, scale, out=own) for own in fresnel(stations / scale)]

    def with_pyclothoids() -> list[object]:
        x, y = peer.X, peer.Y
        return [(x(station), y(station)) for station in few]

    assert np.allclose(curve.points(stations), np.array(with_scipy())[::-1].T, rtol=0, atol=1e-10)
    own, bare, scipy, other = race([lambda: curve.points(stations), in_c, with_scipy, with_pyclothoids])
    print(f"spiral: {own * 1e3:.2f} ms, {own / bare:.2f} times the C call's {bare * 1e3:.2f} ms")
    print(f"SciPy: {scipy * 1e3:.1f} ms, {scipy / own:.1f} times ours")
    print(f"pyclothoids: {other * THINNED * 1e3:.0f} ms, {other * THINNED / own:.0f} times ours")


with tempfile.TemporaryDirectory() as scratch:
    main(Path(scratch))
