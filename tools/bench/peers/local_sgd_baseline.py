#!/usr/bin/python3
# mypy: ignore-errors
"""Local SGD on logistic regression with 0/1 features: local_sgd_baseline.py FILE [ITERATIONS]

Twenty nodes on a ring, batches of 32, one step between exchanges, and an error test. Prints CPU
seconds per iteration.

This was the quickest of several forms: each row is a list of places in X, padded with a place that
stays 0, so that all nodes' batches take one gather and one bincount. Dense rows and SciPy's sparse
ones are slower. Batches are drawn in bulk and with replacement, which is cheaper than without.
"""
import sys
import time

import numpy as np
from sklearn.datasets import load_svmlight_file

NODES, BATCH, STEP, BULK = 20, 32, 1e-5, 100
features, labels = load_svmlight_file(sys.argv[1])
iterations = int(sys.argv[2]) if len(sys.argv) > 2 else 10_000
assert (features.data == 1).all()
count, width = len(labels) // NODES, features.shape[1] + 1
lengths = np.diff(features.indptr)
places = np.full((len(labels), lengths.max()), width - 1)
places[np.arange(lengths.max()) < lengths[:, None]] = features.indices
places += np.arange(len(labels))[:, None] % NODES * width
signs = np.where(labels > 0, 1.0, -1.0)
ones, factor = np.ones(lengths.max()), STEP * count / BATCH
W = sum(np.roll(np.eye(NODES), shift, 1) for shift in (-1, 0, 1)) / 3
X, target = np.zeros((NODES, width)), np.ones(width)
random, owners = np.random.default_rng(1), np.repeat(np.arange(NODES), BATCH)
start = time.process_time()
for iteration in range(iterations):
    if iteration % BULK == 0:
        batches = random.integers(count, size=(BULK, NODES * BATCH)) * NODES + owners
    batch = batches[iteration % BULK]
    at, y = places.take(batch, axis=0), signs.take(batch)
    pulls = factor * y / (1 + np.exp(y * (X.take(at, mode="clip") @ ones)))
    X *= 1 - STEP
    X += np.bincount(at.ravel(), pulls.repeat(len(ones)), X.size).reshape(X.shape)
    X[:, -1] = 0
    X = W @ X
    miss = (X - target).ravel()
    error = miss @ miss
print((time.process_time() - start) / iterations)
