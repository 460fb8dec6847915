"""Run the named benchmarks, or the quick ones, and print their results as Markdown rows."""

import sys

from . import counting, diagrams, explorer, listing, reading, simulation, surveys

QUICK = {
    "diagrams": diagrams.run,
    "listing": listing.run,
    "counting": counting.against_ganak,
    "sampling": listing.sampling,
    "reading": reading.run,
    "simulation": simulation.run,
    "survey": surveys.run,
    "explorer": explorer.run,
}
LONG = {
    "counting-long": counting.against_ganak_long,
    "records": counting.records,
    "coverage": counting.coverage,
    "survey-long": surveys.run_long,
    "survey-unfiltered": surveys.unfiltered,
}

if __name__ == "__main__":
    known = QUICK | LONG
    if unknown := set(sys.argv[1:]) - set(known):
        sys.exit(f"There is no benchmark {min(unknown)}. Choose from: {', '.join(known)}.")
    for name in sys.argv[1:] or QUICK:
        print(f"\n{name}", flush=True)
        known[name]()
