"""The claims of the four papers, by the scenario that tests them."""

from collections.abc import Callable, Sequence

from estimates import Estimate, difference, mean, ratio, saving, share
from study import Runs, Study
from verdict import Claim, Measure, Stated, about

# A method's label, then its sweep point.
Series = tuple[object, ...]
Amounts = Callable[[Study, Runs], list[float]]

HALF = about("about 1/2", 1 / 2)
MORE = Stated("above 1", low=1)
FEWER = Stated("below 1", high=1)
ALIKE = about("about 1", 1)
SLIGHTLY_MORE = Stated("1 to 1.5", 1, 1.5)
SOME = Stated("some", low=0)
ALWAYS = Stated("always", 1, 1)
NEVER = Stated("never", 0, 0)


def cost(name: str) -> Amounts:
    return lambda study, runs: runs.cost(name)


def last(name: str) -> Amounts:
    """For runs that need not reach a target."""
    return lambda study, runs: runs.column(name)


def first_node(study: Study, runs: Runs) -> list[float]:
    return study.broadcasts_of(0, runs)


BROADCASTS, ITERATIONS = cost("broadcasts"), cost("iterations")


def of(combine: Callable[..., Estimate], amounts: Amounts, *series: Series) -> Measure:
    return lambda study: combine(
        *(amounts(study, study.runs(str(label), *point)) for label, *point in series))


def ending(status: str, label: str, *point: object) -> Measure:
    return lambda study: share(study.runs(label, *point).ended(status))


def least_squares(figure: str, saved: Stated, d_admm: Stated, walk: Stated) -> list[Claim]:
    admm, coca, token = ("admm",), ("coca",), ("walk_admm",)
    return [
        Claim(figure, "Broadcasts that COCA saves", saved, of(saving, BROADCASTS, coca, admm)),
        Claim(figure, "Iterations, COCA / ADMM", MORE, of(ratio, ITERATIONS, coca, admm)),
        Claim(figure, "Broadcasts, COCA / D-ADMM", d_admm,
              of(ratio, BROADCASTS, coca, ("d_admm",))),
        Claim(figure, "Broadcasts, walk / COCA", MORE, of(ratio, BROADCASTS, token, coca)),
        Claim(figure, "Broadcasts, walk / ADMM", walk, of(ratio, BROADCASTS, token, admm)),
    ]


def sending_rate(nodes: Sequence[int]) -> Measure:
    def measure(study: Study) -> Estimate:
        runs = study.runs("coca")
        sent = zip(*(study.broadcasts_of(node, runs) for node in nodes))
        return mean([sum(counts) / len(nodes) / iterations
                     for counts, iterations in zip(sent, runs.cost("iterations"))])

    return measure


def against_zgs() -> list[Claim]:
    claims = []
    for kind, rows in ("stated", 3), ("tuned", 3), ("tuned", 10):
        figure = f"7, {kind}" + (", 10 rows" if rows == 10 else "")
        coca, zgs = (f"coca {kind}", rows), (f"et_zgs {kind}", rows)
        claims += [
            Claim(figure, "Broadcasts of COCA", about("about 700", 700),
                  of(mean, BROADCASTS, coca)),
            Claim(figure, "Broadcasts, ET-ZGS / COCA", about("about 16", 11000 / 700),
                  of(ratio, BROADCASTS, zgs, coca)),
        ]
    return claims


def logistic() -> list[Claim]:
    def saved(kind: str, decay: float, stated: Stated) -> Claim:
        return Claim(f"8, {kind}", f"Broadcasts saved at ratio {decay}", stated,
                     of(saving, BROADCASTS, (f"coca {decay}", kind), ("admm", kind)))

    def against_best(decay: float) -> Claim:
        return Claim("8, tuned", f"Broadcasts, ratio {decay} / ratio 0.95", MORE,
                     of(ratio, BROADCASTS, (f"coca {decay}", "tuned"), ("coca 0.95", "tuned")))

    return [saved("stated", 0.95, HALF), saved("tuned", 0.95, HALF),
            saved("tuned", 0.8, SOME), against_best(0.9), against_best(0.98)]


def median(kind: str) -> list[Claim]:
    admm, geometric, polynomial = ((f"{name} {kind}",)
                                   for name in ("admm", "geometric", "polynomial"))
    figure = f"9, {kind}"
    return [
        Claim(figure, "Broadcasts saved, geometric threshold", HALF,
              of(saving, BROADCASTS, geometric, admm)),
        Claim(figure, "Broadcasts saved, threshold over k^3", HALF,
              of(saving, BROADCASTS, polynomial, admm)),
        Claim(figure, "Broadcasts, geometric / over k^3", FEWER,
              of(ratio, BROADCASTS, geometric, polynomial)),
    ]


def bound_holds(study: Study) -> Estimate:
    return share([float(row["error"]) <= float(row["error_bound"])
                  for row in study.rows if row["status"] == "settled"])


def settles(study: Study) -> Estimate:
    return share([row["status"] == "settled" for row in study.rows if row["type"] == "qc_admm"])


def box() -> list[Claim]:
    usual, error, positive = ("qc_admm", 300), last("error"), Stated("above 0", low=0)
    return [
        Claim("1", "Error at 300 edges", about("1.05", 1.05), of(mean, error, usual)),
        Claim("1", "Its bound", about("18.00", 18), of(mean, last("error_bound"), usual)),
        Claim("1", "Runs that settle", ALWAYS, settles),
        Claim("1", "Settled runs within the bound", ALWAYS, bound_holds),
        Claim("1", "Error at 780 edges less that at 100", positive,
              of(difference, error, ("qc_admm", 780), ("qc_admm", 100))),
        Claim("1", "Error of tuned Q-DA after 1,000 iterations, less that of QC-ADMM", positive,
              of(difference, error, ("dual_averaging", 300), usual)),
    ]


def lasso(figure: str, name: str, ends: tuple[float, float], error: Stated | None) -> list[Claim]:
    least, most = ends
    series = ("qc_admm", most), ("qc_admm", least)
    which = f"{name} {most} / {least}"
    claims = [
        Claim(figure, "Runs that settle", ALWAYS, settles),
        Claim(figure, f"Iterations, {which}", FEWER, of(ratio, last("iterations"), *series)),
    ]
    if error:
        claims.append(Claim(figure, f"Error, {which}", error, of(ratio, last("error"), *series)))
    return claims


def thresholds(labels: str) -> list[Claim]:
    figure, lalm = f"1-2, {labels}", ("lalm", labels)
    tight, middle, loose = ((f"et_lalm {power}", labels) for power in (0.1, 0.05, 0.01))
    return [
        Claim(figure, "Iterations of LALM", about("5,305", 5305), of(mean, ITERATIONS, lalm)),
        Claim(figure, "Broadcasts saved at p = 0.1", about("23%", 0.2319),
              of(saving, first_node, tight, lalm)),
        Claim(figure, "Broadcasts saved at p = 0.05", about("62%", 0.6222),
              of(saving, first_node, middle, lalm)),
        Claim(figure, "Iterations, p = 0.05 / LALM", ALIKE, of(ratio, ITERATIONS, middle, lalm)),
        Claim(figure, "Iterations, p = 0.01 / LALM", MORE, of(ratio, ITERATIONS, loose, lalm)),
        Claim(figure, "Broadcasts, p = 0.01 / p = 0.05", MORE,
              of(ratio, first_node, loose, middle)),
        *(Claim(figure, f"`{label}` reaches the target", NEVER, ending("converged", label, labels))
          for label in ("et_dgd", "idling_dgd")),
    ]


def proximal(labels: str) -> list[Claim]:
    def et(power: float, eta: int) -> Series:
        return f"et_lalm {power}", labels, eta

    def pace(power: float, eta: int) -> Claim:
        return Claim(f"3, {labels}", f"Iterations, p = {power} / LALM, eta {eta}", ALIKE,
                     of(ratio, ITERATIONS, et(power, eta), ("lalm", labels, eta)))

    def saved(power: float, eta: int, stated: Stated) -> Claim:
        return Claim(f"4, {labels}", f"Broadcasts saved at p = {power}, eta {eta}", stated,
                     of(saving, first_node, et(power, eta), ("lalm", labels, eta)))

    return [pace(0.1, 60), pace(0.05, 140), saved(0.1, 60, SOME), saved(0.05, 60, SOME),
            saved(0.05, 140, about("2/3", 2 / 3)),
            Claim(f"4, {labels}", "Broadcasts, p = 0.05 / p = 0.1, eta 140", FEWER,
                  of(ratio, first_node, et(0.05, 140), et(0.1, 140)))]


def walk(figure: str) -> list[Claim]:
    rivals = {"ADMM": "admm", "exact diffusion": "exact_diffusion", "EXTRA": "extra"}
    walks = {"walk": "walk_admm", "uniform walk": "walk uniform"}
    return [
        *(Claim(figure, f"Messages, {name} / {rule}", MORE,
                of(ratio, cost("messages"), (label,), (token,)))
          for rule, token in walks.items() for name, label in rivals.items()),
        *(Claim(figure, f"Time, {rule} / {name}", MORE,
                of(ratio, cost("time_s"), (token,), (label,)))
          for rule, token in walks.items() for name, label in rivals.items()),
        *(Claim(figure, f"Incremental walk done in 100,000 visits, {step} step",
                Stated("no, far slower", 0, 0), ending("converged", f"incremental {step}"))
          for step in ("fixed", "decaying")),
    ]


CLAIMS: dict[str, list[Claim]] = {
    "censored-admm-1-line": least_squares("1, line", HALF, SLIGHTLY_MORE, FEWER),
    "censored-admm-2-star": least_squares("2, star", HALF, FEWER, MORE) + [
        Claim("2, star", "The same, for a walk that may stay put", MORE,
              of(ratio, BROADCASTS, ("walk metropolis",), ("admm",)))],
    "censored-admm-3-random": least_squares("3, random", about("about 2/3", 2 / 3), FEWER, FEWER),
    "censored-admm-4-complete":
        least_squares("4, complete", about("about 1/3", 1 / 3), SLIGHTLY_MORE, FEWER),
    "censored-admm-5-6-pattern": [
        Claim("5-6", "Broadcasts an iteration of the 10th, 20th, ... 50th node",
              Stated("0.22 to 0.32", 0.22, 0.32), sending_rate(range(9, 50, 10)))],
    "censored-admm-7-zgs": against_zgs(),
    "censored-admm-8-logistic": logistic(),
    "censored-admm-9-median": median("stated") + median("tuned"),
    "quantized-admm-1-box": box(),
    "quantized-admm-2-resolution": lasso("2", "resolution", (0.1, 10), MORE) + [
        Claim("2", "Unquantised ADMM reaches the optimum", ALWAYS,
              ending("converged", "admm", 10))],
    "quantized-admm-3-penalty": lasso("3", "penalty", (0.01, 10), None),
    "quantized-admm-4-edges": lasso("4", "edges", (100, 780), ALIKE),
    "event-triggered-lalm-1-2-thresholds": thresholds("random") + thresholds("planted"),
    "event-triggered-lalm-3-4-proximal": proximal("random") + proximal("planted"),
    "walk-admm-2-least-squares": walk("2"),
    "walk-admm-3-logistic": walk("3"),
}
