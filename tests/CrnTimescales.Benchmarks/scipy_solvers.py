"""Times SciPy's LSODA and Radau on a mass action problem, at the loosest tolerance that meets each target error.

Both get exact Jacobians, and right-hand sides as fast as plain Python allows: straight-line code for a small network,
and NumPy with a banded or sparse Jacobian for a large one. LSODA runs through odeint, which has no Python between steps.
Prints a line `solver target seconds error` for each result, in CPU time and without the set-up.
"""
import json
import os
import sys
import time
import warnings

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
import numpy as np
from scipy import sparse
from scipy.integrate import odeint, solve_ivp

LARGEST_WRITTEN_OUT = 60


def written_out(size, steps):
    """f, the Jacobian for Radau, the Jacobian for LSODA, and LSODA's options."""
    def rate(step, without=None):
        return "*".join([repr(step["constant"])] + [f"x{i}" for place, i in enumerate(step["reactants"]) if place != without])

    def term(count, text):
        return {1: f"+{text}", -1: f"-{text}"}.get(count, f"{count:+}*{text}")

    rows, entries = [""] * size, {}
    for r, step in enumerate(steps):
        for i, count in step["change"]:
            rows[i] += term(count, f"v{r}")
            for place, j in enumerate(step["reactants"]):
                entries[i, j] = entries.get((i, j), "") + term(count, rate(step, place))
    unpack = f"    {', '.join(f'x{i}' for i in range(size))}, = x.tolist()"
    code = ["def f(t, x):", unpack, *(f"    v{r} = {rate(step)}" for r, step in enumerate(steps)),
            f"    return [{', '.join(row or '0.0' for row in rows)}]",
            "def jacobian(t, x):", unpack, f"    J = np.zeros(({size}, {size}))",
            *(f"    J[{i}, {j}] = {text}" for (i, j), text in entries.items()), "    return J"]
    scope = {"np": np}
    exec("\n".join(code), scope)
    return scope["f"], scope["jacobian"], scope["jacobian"], {}


def vectorised(size, steps):
    """The same for steps with at most two reactants. A last entry of 1 stands in for a missing one."""
    constants = np.array([step["constant"] for step in steps])
    first, second = np.array([(step["reactants"] + [size, size])[:2] for step in steps]).T.copy()
    i, r, count = map(np.array, zip(*[(i, r, count) for r, step in enumerate(steps) for i, count in step["change"]]))
    stoichiometry = sparse.csr_array((count.astype(float), (i, r)), shape=(size, len(steps)))
    rows, columns, partners = np.tile(i, 2), np.r_[first[r], second[r]], np.r_[second[r], first[r]]
    rows, columns, partners, factors = (a[columns < size] for a in (rows, columns, partners, np.tile(count * constants[r], 2)))
    lower, upper = int((rows - columns).max()), int((columns - rows).max())
    places, padded = (rows - columns + upper) * size + columns, np.ones(size + 1)

    def f(t, x):
        padded[:size] = x
        return stoichiometry @ (constants * padded[first] * padded[second])

    def entries(x):
        padded[:size] = x
        return factors * padded[partners]

    return (f, lambda t, x: sparse.csc_array((entries(x), (rows, columns)), shape=(size, size)),
            lambda t, x: np.bincount(places, entries(x), (lower + upper + 1) * size).reshape(-1, size), {"ml": lower, "mu": upper})


def best_time(job):
    best, spent, runs = np.inf, 0, 0
    while runs < 3 or spent < 0.3:
        start = time.process_time()
        job()
        seconds = time.process_time() - start
        best, spent, runs = min(best, seconds), spent + seconds, runs + 1
    return best


def main(path):
    with open(path) as file:
        problem = json.load(file)
    initial, times, reference = (np.array(problem[key], dtype=float) for key in ("initial", "times", "reference"))
    floor = problem["floor"]
    f, jacobian, banded, band = (written_out if len(initial) <= LARGEST_WRITTEN_OUT else vectorised)(len(initial), problem["steps"])
    solvers = {
        "LSODA": lambda rtol: odeint(f, initial, times, Dfun=banded, rtol=rtol, atol=rtol * floor, mxstep=20_000, tfirst=True, **band),
        "Radau": lambda rtol: solve_ivp(f, (0, times[-1]), initial, "Radau", times, jac=jacobian, rtol=rtol, atol=rtol * floor).y.T,
    }
    for name, solve in solvers.items():
        targets = list(problem["targets"])
        for rtol in problem["tolerances"]:
            states = solve(rtol)
            error = np.max(np.abs(states - reference) / (np.abs(reference) + floor)) if states.shape == reference.shape else np.inf
            while targets and error <= targets[0]:
                print(name, targets.pop(0), best_time(lambda: solve(rtol)), error)
            if not targets:
                break


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    main(sys.argv[1])
