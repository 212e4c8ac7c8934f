"""The tables of the questions about real radios."""

from estimates import Estimate, ratio
from page import table
from study import Study


def over_admm_on_radios(study: Study, label: str) -> str:
    """ADMM's own seconds and joules, and a method's costs over ADMM's, at each sweep point."""

    def cells(*point: str) -> list[object]:
        admm, rival = study.runs("admm", *point), study.runs(label, *point)

        def typical(cost: str) -> Estimate:
            return ratio(admm.cost(cost), [1.0] * len(admm.rows))

        return [f"{typical('time_s').value:.3g} s, {typical('energy_j').value:.3g} J",
                *(ratio(rival.cost(cost), admm.cost(cost))
                  for cost in ("time_s", "energy_j", "bits"))]

    return table(("Graph", "`medium`", "`admm` takes", "Time", "Energy", "Bits on the air"),
                 [(graph, f"`{medium}`", *cells(graph, medium))
                  for medium in study.values("network.medium")
                  for graph in study.values("topology")])


def radio_tables(studies: dict[str, Study]) -> dict[str, str]:
    """Without the public data there are none, and the page keeps those that it has."""
    rivals = {"radio-censoring": "coca", "radio-walk": "walk_admm"}
    return {name: over_admm_on_radios(studies[name], label)
            for name, label in rivals.items() if name in studies}
