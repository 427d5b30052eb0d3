"""lhfluid beside other solvers.

    python3 bench/solvers.py recheck CORPUS         cvc5 re-checks each valid query of the suite `proofs`
    python3 bench/solvers.py race CORPUS SUITE ...  lhfluid, z3 and cvc5 on the same induction problems

A problem counts for lhfluid when `prove --write` on a copy is followed by a plain `check` that passes.
The others run on the problem in plain SMT-LIB, where that stands beside its module as NAME.smt2.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from corpus import Case, read_cases


def run(command: Sequence[str | Path], seconds: float, folder: Path | None = None) -> tuple[int, str]:
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=seconds, check=False)
    except subprocess.TimeoutExpired:
        return -1, "timeout"
    return done.returncode, done.stdout.strip()


def recheck(args: argparse.Namespace, case: Case) -> Counter[str]:
    with tempfile.TemporaryDirectory() as folder:
        dump = ["--dump", "smt", "--dump-dir", folder]
        run([args.bin, *dump, *case["flags"].split(), case["file"]], 120, args.corpus)
        answers = (run(["cvc5", query], args.seconds)[1] for query in Path(folder).glob("*-valid.smt2"))
        return Counter(answer if answer in ("sat", "unsat") else "no answer" for answer in answers)


def race(args: argparse.Namespace, case: Case) -> Counter[str]:
    problem, solved = args.corpus / case["file"], Counter({f"{case['suite']} problems": 1})
    with tempfile.TemporaryDirectory() as folder:
        copy, include = shutil.copy(problem, folder), ["-i", str(problem.parent)]
        Path(copy).chmod(0o644)
        run([args.bin, "prove", "--write", "--timeout", str(args.seconds), *include, copy], 120)
        solved[f"{case['suite']} lhfluid"] = run([args.bin, "--no-cache", *include, copy], 120)[0] == 0
    rivals = {"z3": ["z3"], "cvc5": ["cvc5", "--quant-ind"]}
    for name in args.rivals.split(",") if args.rivals and problem.with_suffix(".smt2").exists() else []:
        solved[f"{case['suite']} {name}"] = (
            run([*rivals[name], problem.with_suffix(".smt2")], args.seconds)[1] == "unsat"
        )
    return solved


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    cli.add_argument("task", choices=["recheck", "race"])
    cli.add_argument("corpus", type=Path)
    cli.add_argument("suites", nargs="*", default=["proofs"])
    cli.add_argument("--bin", default="target/release/lhfluid", type=lambda path: Path(path).resolve())
    cli.add_argument("--seconds", default=10.0, type=float)
    cli.add_argument("--rivals", default="z3,cvc5")
    cli.add_argument("--jobs", default=1, type=int)
    args = cli.parse_args()
    cases = [case for case in read_cases(args.corpus, args.suites) if case["expect"] == "accept"]
    task = recheck if args.task == "recheck" else race
    total: Counter[str] = Counter()
    with ThreadPoolExecutor(args.jobs) as pool:
        for counts in pool.map(lambda case: task(args, case), cases):
            total.update(counts)
    for what, count in sorted(total.items()):
        print(f"{count:6} {what}")
    sys.exit(total["sat"] > 0)


if __name__ == "__main__":
    main()
