"""Run the named benchmarks, or the quick ones, and print their results as Markdown rows."""

import compileall
import sys

import ncca_lattice

from . import (
    algebra,
    counting,
    diagrams,
    discovery,
    dynamics,
    explorer,
    listing,
    proved,
    reading,
    restrictions,
    simulation,
    single_flows,
    solver,
    surveys,
)

QUICK = {
    "diagrams": diagrams.run,
    "crossings": diagrams.crossings,
    "listing": listing.run,
    "counting": counting.against_peers,
    "restrictions": restrictions.run,
    "sampling": listing.sampling,
    "single-flows": single_flows.run,
    "reading": reading.run,
    "simulation": simulation.run,
    "search": surveys.against_the_scan,
    "solver": solver.run,
    "proofs": solver.proofs,
    "census": surveys.run,
    "cycles": dynamics.against_networkx,
    "current": proved.run,
    "rings": dynamics.commands,
    "explorer": explorer.run,
}
LONG = {
    "algebra": algebra.run,
    "counting-long": counting.against_peers_long,
    "discovery": discovery.run,
    "transition": dynamics.transition,
    "records": counting.records,
    "largest": counting.largest,
    "coverage": counting.coverage,
    "census-long": surveys.run_long,
    "survey-unfiltered": surveys.unfiltered,
}

if __name__ == "__main__":
    known = QUICK | LONG
    if unknown := set(sys.argv[1:]) - set(known):
        sys.exit(f"There is no benchmark {min(unknown)}. Choose from: {', '.join(known)}.")
    compileall.compile_dir(ncca_lattice.__path__[0], quiet=1)  # as installing does
    for name in sys.argv[1:] or QUICK:
        print(f"\n{name}", flush=True)
        known[name]()
