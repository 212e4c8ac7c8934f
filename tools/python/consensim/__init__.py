"""A network simulator for decentralised optimisation.

    results = consensim.run({"topology": networkx.karate_club_graph(),
                             "problem": {"type": "logistic", "l2": 1, "data": (X, y)},
                             "algorithms": ["admm", "coca"], "trials": 10})
"""

from . import _native
from ._cost import cost
from ._method import method
from ._native import InputError, Nodes, Schedule
from ._parameters import tuned
from ._results import Results, load
from ._run import run

__version__ = _native.version
__all__ = ["InputError", "Nodes", "Results", "Schedule", "cost", "load", "method", "run", "tuned"]
