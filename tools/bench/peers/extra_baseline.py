#!/usr/bin/python3
# mypy: ignore-errors
"""What a researcher would write for EXTRA: extra_baseline.py ITERATIONS FILE [LABELS]

Twenty nodes on a ring, one product each way for all of them, and an error test. The cost is sparse
logistic regression, in which labels above the middle one are +1, or with LABELS dense softmax on
gzipped IDX files such as MNIST's. Prints CPU seconds per iteration.
"""
import gzip
import sys
import time

import numpy as np
import scipy.sparse
from scipy.special import expit
from sklearn.datasets import load_svmlight_file

NODES, CLASSES = 20, 10


def logistic(path):
    features, labels = load_svmlight_file(path)
    signs = np.where(labels > np.unique(labels).mean(), 1.0, -1.0)
    parts = [features[i::NODES].multiply(signs[i::NODES, None]) for i in range(NODES)]
    rows = scipy.sparse.block_diag(parts).tocsr()
    columns = rows.T.tocsr()
    return lambda X: X - (columns @ expit(-(rows @ X.ravel()))).reshape(X.shape), features.shape[1]


def softmax(images_path, labels_path):
    labels = np.frombuffer(gzip.open(labels_path).read(), np.uint8, offset=8)
    images = np.frombuffer(gzip.open(images_path).read(), np.uint8, offset=16)
    rows = np.stack([images.reshape(len(labels), -1)[i::NODES] / 255 for i in range(NODES)])
    truth = np.stack([np.eye(CLASSES)[labels[i::NODES]].T for i in range(NODES)])

    def gradient(X):
        scores = X.reshape(NODES, CLASSES, -1) @ rows.transpose(0, 2, 1)
        odds = np.exp(scores - scores.max(1, keepdims=True))
        return X + ((odds / odds.sum(1, keepdims=True) - truth) @ rows).reshape(X.shape)

    return gradient, CLASSES * rows.shape[2]


iterations, files = int(sys.argv[1]), sys.argv[2:]
cost, step = (logistic, 1e-4) if len(files) == 1 else (softmax, 1e-5)
gradient, dimension = cost(*files)
W = sum(np.roll(np.eye(NODES), shift, 1) for shift in (-1, 0, 1)) / 3
X, S = np.zeros((2, NODES, dimension))
target = np.ones(dimension)
start = time.process_time()
for _ in range(iterations):
    mixed = W @ X
    X, S = mixed - step * gradient(X) + S, S + (mixed - X) / 2
    error = ((X - target) ** 2).sum()
print((time.process_time() - start) / iterations)
