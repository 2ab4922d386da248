"""Seconds that pandas takes to read every gzipped CSV below a folder, on some threads."""

import pathlib
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pandas

files = sorted(pathlib.Path(sys.argv[1]).rglob("*.csv.gz"))
began = time.perf_counter()
with ThreadPoolExecutor(int(sys.argv[2])) as pool:
    rows = sum(pool.map(lambda file: len(pandas.read_csv(file)), files))
print(rows, "rows")
print(time.perf_counter() - began)
