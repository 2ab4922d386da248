"""Prints the rows that scikit-learn's SVC gets right in ten folds, then the seconds that it took."""

import csv
import sys
import time

import numpy as np
from sklearn.model_selection import PredefinedSplit, cross_val_predict
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

x = np.load(sys.argv[1])
with open(sys.argv[2], newline="", encoding="utf-8") as rows:
    y = np.array([row["label"] for row in csv.DictReader(rows)])
model = make_pipeline(StandardScaler(), SVC(gamma="scale", cache_size=1000))
began = time.perf_counter()
predicted = cross_val_predict(
    model, x, y, cv=PredefinedSplit(np.arange(len(y)) % 10), n_jobs=int(sys.argv[3])
)
seconds = time.perf_counter() - began
print((predicted == y).sum())
print(seconds)
