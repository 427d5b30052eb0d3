"""Counts the cases of some suites on which lhfluid does what is expected, and lists the others.

    python3 bench/verdicts.py CORPUS SUITE ... [--flags="--engine ple"]

With --schedules, it lists instead each declaration that `--schedule rounds` or `--engine ple` proves and the default does not,
and exits 1 if there is one.
"""

import argparse
import json
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from corpus import Case, read_cases
from solvers import run

DIFFERENCES = {line.split("\t")[0] for line in Path(__file__).with_name("differences.tsv").read_text().splitlines()}
PROVED = ("verified", "assumed")


def check(args: argparse.Namespace, case: Case, *flags: str) -> tuple[int, dict[str, str]]:
    """The exit code, and the verdict of each declaration."""
    command = [args.bin, "--no-cache", "--format", "json", *case["flags"].split(), *args.flags.split(), *flags]
    code, report = run([*command, case["file"]], 120, args.corpus)
    declarations = json.loads(report)["declarations"] if code in (0, 1, 2) else []
    return code, {"{file}:{line}: {name}".format(**it): it["verdict"] for it in declarations}


def judge(args: argparse.Namespace, case: Case) -> list[tuple[str, str]]:
    code, verdicts = check(args, case)
    is_refuted = "refuted" in verdicts.values()
    met = {
        "accept": code == 0,
        "reject": code == 1,
        "refuse": code in (1, 2),
        "refute": is_refuted,
        "unproved": code == 1 and not is_refuted,
        "true": code in (0, 1) and not is_refuted,
    }
    other = "differs" if case["file"] in DIFFERENCES else f"exits {code}"
    return [("agrees" if met[case["expect"]] else other, case["file"])]


def compare_schedules(args: argparse.Namespace, case: Case) -> list[tuple[str, str]]:
    failed = {name for name, verdict in check(args, case)[1].items() if verdict not in PROVED}
    others = [check(args, case, *flags)[1] for flags in [("--schedule", "rounds"), ("--engine", "ple")] if failed]
    lost = [("lost", name) for name in sorted(failed) if any(verdicts.get(name) in PROVED for verdicts in others)]
    return lost or [("agrees", case["file"])]


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    cli.add_argument("corpus", type=Path)
    cli.add_argument("suites", nargs="+")
    cli.add_argument("--bin", default="target/release/lhfluid", type=lambda path: Path(path).resolve())
    cli.add_argument("--flags", default="")
    cli.add_argument("--schedules", action="store_true")
    cli.add_argument("--jobs", default=1, type=int)
    args = cli.parse_args()
    cases, counts = read_cases(args.corpus, args.suites), Counter[tuple[str, str]]()
    task = compare_schedules if args.schedules else judge
    with ThreadPoolExecutor(args.jobs) as pool:
        for case, outcomes in zip(cases, pool.map(lambda case: task(args, case), cases), strict=True):
            for outcome, what in outcomes:
                counts[case["suite"], outcome] += 1
                if outcome != "agrees":
                    print(f"{outcome}: {what}", flush=True)
    for (suite, outcome), count in sorted(counts.items()):
        print(f"{count:6} {suite} {outcome}")
    sys.exit(not cases or any(outcome == "lost" for _, outcome in counts))


if __name__ == "__main__":
    main()
