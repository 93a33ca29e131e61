"""Times Cantera on one run of the `gas` benchmark, and prints its figures as JSON.

Arguments: the folder of mechanisms, the run as JSON, the relative and absolute tolerances, rows and repeats.
"""
import os

# More threads only slow these matrices down.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import contextlib
import json
import pathlib
import sys
import tempfile
import time

import cantera
from cantera import ck2yaml

LARGEST_DENSE = 300

folder, run = pathlib.Path(sys.argv[1]), json.loads(sys.argv[2])
rtol, atol, rows, repeats = float(sys.argv[3]), float(sys.argv[4]), int(sys.argv[5]), int(sys.argv[6])


def as_yaml():
    path = folder / run["file"]
    if path.suffix == ".yaml":
        return path.read_text()
    with tempfile.TemporaryDirectory() as scratch, contextlib.redirect_stdout(sys.stderr):
        thermo, converted = run.get("thermo"), pathlib.Path(scratch, "converted.yaml")
        ck2yaml.convert(path, thermo_file=thermo and folder / thermo, out_name=converted, quiet=True, permissive=True)
        return converted.read_text()


def load(text):
    """From text, since a file that was loaded before is cached."""
    phases = [line.split(":")[1].strip() for line in text.split("\nspecies:")[0].splitlines() if line.startswith("- name:")]
    kinds = [line.split(":")[1].strip() for line in text.split("\nspecies:")[0].splitlines() if line.startswith("  thermo:")]
    name = phases[kinds.index("ideal-gas")] if "ideal-gas" in kinds else ""
    return lambda: cantera.Solution(yaml=text, name=name, transport_model=None)


def timed(solution, is_sparse):
    """The seconds of loading and integration, and the last concentrations."""
    start = time.perf_counter()
    gas = solution()
    gas.TPX = run["temperature"], run["pressure"], run["mixture"]
    kind = cantera.IdealGasMoleReactor if is_sparse else cantera.IdealGasReactor
    reactor = kind(gas, volume=1 / gas.density_mole, energy="off" if run.get("isothermal") else "on", clone=False)
    net = cantera.ReactorNet([reactor])
    net.rtol, net.atol, net.max_steps = rtol, atol, 1_000_000
    if is_sparse:
        net.preconditioner = cantera.AdaptivePreconditioner()
    for row in range(1, rows + 1):
        net.advance(run["until"] * row / rows)
    return time.perf_counter() - start, [1000 * gas.concentrations[gas.species_index(name)] for name in run["mixture"]]


def best(solution, is_sparse):
    try:
        return min(timed(solution, is_sparse) for _ in range(repeats))
    except cantera.CanteraError:
        return None, None


cantera.suppress_thermo_warnings()
solution = load(as_yaml())
gas = solution()
dense, dense_end = best(solution, False) if gas.n_species <= LARGEST_DENSE else (None, None)
sparse, sparse_end = best(solution, True)
print(json.dumps({"species": gas.n_species, "reactions": gas.n_reactions, "dense": dense, "sparse": sparse, "end": dense_end or sparse_end}))
