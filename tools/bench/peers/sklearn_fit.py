#!/usr/bin/python3
# mypy: ignore-errors
"""What it takes scikit-learn to read a file and find the optimum: sklearn_fit.py FILE

The cost is that of twenty nodes with an l2 of 1 each. Prints CPU seconds, without the imports.
Labels above the middle one are +1.
"""
import sys
import time
import warnings

import numpy as np
from sklearn.datasets import load_svmlight_file
from sklearn.linear_model import LogisticRegression

warnings.simplefilter("ignore")  # so close to the optimum, its line search meets rounding
start = time.process_time()
features, labels = load_svmlight_file(sys.argv[1])
model = LogisticRegression(C=1 / 20, fit_intercept=False, solver="newton-cg", tol=1e-9)
model.fit(features, labels > np.unique(labels).mean())
print(time.process_time() - start)
