"""What each panel shows. The letters are the paper's, and panels with no letter are added."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

Options = Mapping[str, Any]


class Panel(NamedTuple):
    """One measure over one parameter. `tasks` as the parameter is how many, the paper's |Q|."""

    title: str
    measure: str
    parameter: str
    values: Sequence[float]
    series: Mapping[str, Options]


def _hop(method: str, *without: str) -> Options:
    return {"hops": 2, "method": method, "without": without}


def _robust(method: str, *without: str) -> Options:
    return {"degree": 3, "method": method, "without": without}


BC = {"auto": _hop("auto"), "HAE": _hop("hae")}
RG = {"auto": _robust("auto"), "RASS": _robust("rass")}
BOTH = {"auto, hops": BC["auto"], "HAE": BC["HAE"], "auto, degree": RG["auto"], "RASS": RG["RASS"]}
BCBF, RGBF = {"brute": _hop("brute")}, {"brute": _robust("brute")}
BC_ALL, RG_ALL = BC | {"DpS": _hop("dps")}, RG | {"DpS": _robust("dps")}
PLAIN_HAE = {"HAE w/o ITL & AP": _hop("hae", "itl", "ap")}
HAE_ABLATIONS = BC | {f"HAE w/o {d.upper()}": _hop("hae", d) for d in ("itl", "ap")} | PLAIN_HAE
RASS_ABLATIONS = RG | {
    f"RASS w/o {device.upper()}": _robust("rass", device) for device in ("crp", "aro", "aop", "rgp")
}
TAUS = (0.0, 0.1, 0.2, 0.3, 0.4, 0.5)
BUDGETS = (10, 100, 1_000, 10_000, 100_000)
HOPS = (1, 2, 3, 4, 5, 6)

FIGURE_3 = [
    Panel("(a)", "objective", "tasks", (1, 2, 3, 4, 5), BOTH),
    Panel("(b) BC-TOSS", "seconds", "size", (3, 4, 5, 6, 7), BC | BCBF),
    Panel("(c) RG-TOSS", "seconds", "degree", (1, 2, 3, 4), RG | RGBF),
    Panel("(d) BC-TOSS", "feasibility", "hops", (1, 2, 3, 4), BC),
    Panel("(d) BC-TOSS", "mean_hops", "hops", (1, 2, 3, 4), BC),
    Panel("(e) RG-TOSS", "feasibility", "degree", (0, 1, 2, 3, 4), RG),
    Panel("(e) RG-TOSS", "mean_degree", "degree", (0, 1, 2, 3, 4), RG),
    Panel("(f)", "feasibility", "tau", TAUS, BOTH),
    Panel("RG-TOSS", "optimality", "budget", BUDGETS, RG),
]
FIGURE_4 = [
    Panel("(a) BC-TOSS", "seconds", "size", (3, 5, 7, 9), BC_ALL | BCBF | PLAIN_HAE),
    Panel("(b) BC-TOSS", "objective", "hops", HOPS, BC_ALL),
    Panel("(b) BC-TOSS", "feasibility", "hops", HOPS, BC_ALL),
    Panel("(c) BC-TOSS", "seconds", "hops", HOPS, BC_ALL | PLAIN_HAE),
    Panel("(d) BC-TOSS", "seconds", "tau", TAUS, BC),
    Panel("(e) RG-TOSS", "seconds", "size", (4, 5, 6, 7), RG_ALL | RGBF),
    Panel("(f, g) RG-TOSS", "objective", "degree", (1, 2, 3, 4), RG_ALL),
    Panel("(f) RG-TOSS", "feasibility", "degree", (1, 2, 3, 4), RG_ALL),
    Panel("(g) RG-TOSS", "seconds", "degree", (1, 2, 3, 4), RG),
    Panel("(h) RASS's devices", "seconds", "degree", (1, 2, 3), RASS_ABLATIONS),
    Panel("(h) RASS's devices", "expansions", "degree", (1, 2, 3), RASS_ABLATIONS),
    Panel("(h) RASS's devices", "optimality", "degree", (1, 2, 3), RASS_ABLATIONS),
    Panel("HAE's devices", "examined", "size", (3, 5, 7, 9), HAE_ABLATIONS),
    Panel("BC-TOSS", "objective", "tasks", (1, 2, 3, 4, 5), BC_ALL),
    Panel(
        "RG-TOSS, k = 2",
        "optimality",
        "budget",
        BUDGETS,
        {n: {**o, "degree": 2} for n, o in RG.items()},
    ),
]
