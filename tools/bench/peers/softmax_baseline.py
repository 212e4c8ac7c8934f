#!/usr/bin/python3
# mypy: ignore-errors
"""EXTRA on dense softmax regression in NumPy: softmax_baseline.py IMAGES LABELS [ITERATIONS]

Twenty nodes on a ring, one batched matrix product each way, and an error test. The files are
gzipped IDX, as MNIST's are. Prints CPU seconds per iteration.
"""
import gzip
import sys
import time

import numpy as np

NODES, CLASSES, STEP = 20, 10, 1e-5
labels = np.frombuffer(gzip.open(sys.argv[2]).read(), np.uint8, offset=8)
images = np.frombuffer(gzip.open(sys.argv[1]).read(), np.uint8, offset=16).reshape(len(labels), -1)
iterations = int(sys.argv[3]) if len(sys.argv) > 3 else 100
rows = np.stack([images[i::NODES] / 255 for i in range(NODES)])
truth = np.stack([np.eye(CLASSES)[labels[i::NODES]].T for i in range(NODES)])
W = sum(np.roll(np.eye(NODES), shift, 1) for shift in (-1, 0, 1)) / 3
X = np.zeros((NODES, CLASSES * images.shape[1]))
S, target = X.copy(), np.ones(X.shape[1])
start = time.process_time()
for _ in range(iterations):
    scores = X.reshape(NODES, CLASSES, -1) @ rows.transpose(0, 2, 1)
    odds = np.exp(scores - scores.max(1, keepdims=True))
    gradient = X + ((odds / odds.sum(1, keepdims=True) - truth) @ rows).reshape(X.shape)
    mixed = W @ X
    X, S = mixed - STEP * gradient + S, S + (mixed - X) / 2
    error = ((X - target) ** 2).sum()
print((time.process_time() - start) / iterations)
