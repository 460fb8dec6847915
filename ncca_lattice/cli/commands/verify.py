"""`verify`."""

from pathlib import Path

import click

from ...support import files
from ...support.parallel.threads import cores
from .. import console, options
from ..grouped_help import GroupedCommand
from ..options import flag, output, wrote

_KEYS = "claim method status expected cases range skipped counterexample replay reason"
_FEW_CLAIMS = 3  # For these, starting another process does not pay.
_MOST_WORKERS = 4  # Each is a process with its own imports and its own copy of the oracle's rules.


@click.command(cls=GroupedCommand)
@click.argument("names", metavar="[CLAIM]...", nargs=-1)
@options.size
@click.option("--method", metavar="M", help="Only exhaustive, hypothesis, z3 or sympy.")
@options.seed(0)
@flag("--deep", "Add larger lattices, such as all of F(3,2), and ten times the samples. Slow.")
@flag("--full", "Print a row for each claim and method, as for named claims.")
@click.option("--timeout", type=float, metavar="SECONDS", help="For one proof: 60, or 900 if deep.")
@click.option("--list", "listing", is_flag=True, help="List the claims instead.")
@output("Write a report, as .md.")
@options.as_json
def verify(
    names: tuple[str, ...],
    ell: int | None,
    C: int | None,
    method: str | None,
    seed: int,
    deep: bool,
    full: bool,
    timeout: float | None,
    listing: bool,
    path: Path | None,
    as_json: bool,
) -> None:
    """Check the paper's theorems, and say over which range each holds.

    The exit status is 1 if a claim is decided against expectation.

    \b
    Examples:
      ncca-lattice verify
      ncca-lattice verify embedding.meets --ell 3 --C 1 -o report.md
    """
    from ...theorems import runner
    from ...theorems.catalogue import CLAIMS
    from ...theorems.claim import Settings
    from ...theorems.methods import exhaustive
    from .. import verify_report

    claims = runner.select(names)
    if listing:
        if as_json:
            console.print_json({"claims": [verify_report.claim_record(claim) for claim in claims]})
        else:
            verify_report.print_claims(claims)
        return
    if path is not None:
        files.output_format(path, ["md"])
    is_long = deep or not names or len(claims) > _FEW_CLAIMS
    workers = min(cores(), _MOST_WORKERS) if is_long else 1
    results = runner.verify(
        names, ell=ell, C=C, method=method, seed=seed, deep=deep, timeout=timeout, workers=workers
    )
    if path is not None:
        files.write(path, verify_report.markdown(results))
    if as_json:
        records = [{key: getattr(result, key) for key in _KEYS.split()} for result in results]
        for record in records:
            record |= {"cases": str(record["cases"]), "coq": CLAIMS[record["claim"]].coq}
        console.print_json({"results": records, "seed": seed})
    else:
        if full or names:
            verify_report.print_results(results, exhaustive.grid(Settings(ell, C, deep)), seed)
        else:
            verify_report.print_overview(results)
        if path is not None:
            print(wrote(path))
    if any(result.unexpected for result in results):
        raise SystemExit(1)
