"""Times the Python package's density on an array: ./run python tests/bench/density_array.py"""

import sys
import time

import cutdensity
import numpy as np

TARGET = 100_000

points = np.random.default_rng(1).dirichlet(np.ones(5), 1_000_000)
start = time.perf_counter()
cutdensity.density("1.2965", points)
rate = len(points) / (time.perf_counter() - start)
start = time.perf_counter()
for point in points[:200]:
    cutdensity.density("1.2965", point[:4], 5)
one_by_one = 200 / (time.perf_counter() - start)
print(f"{rate:,.0f} points a second, {rate / one_by_one:,.0f} times as many as one by one")
print(f"target {TARGET:,}: {'met' if rate >= TARGET else 'MISSED'}")
sys.exit(0 if rate >= TARGET else 1)
