"""Reads every gzipped CSV of a folder with pandas, and prints each column's mean and deviation."""

import pathlib
import sys

import pandas

for file in sorted(pathlib.Path(sys.argv[1]).glob("*.csv.gz")):
    table = pandas.read_csv(file, index_col=0)
    print(table.mean().tolist(), table.std().tolist())
