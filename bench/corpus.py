"""Makes the folder of cases that the other scripts read, from clones of the public sources.

    python3 bench/corpus.py CORPUS [--liquid CLONE] [--tip CLONE]

--liquid is a clone of ucsd-progsys/liquidhaskell, and --tip one of tip-org/benchmarks. CORPUS gets `cases.tsv`, with each
case's suite, file, flags and what it expects: to be accepted, rejected (exit 1) or refuted.
"""

import argparse
import csv
import re
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from tip import Untranslatable, translate

Case = dict[str, str]

# The ends of the paths of each suite's folders.
LIQUID = {
    "proofs": "popl18/nople/* popl18/ple/pos reflect/* sf terminate/*",
    "ple": "cse230/src/Week10 ple/*",
    "types": "absref/* basic/* classes/* datacon/* import/* measure/* names/* parser/pos pattern/pos pos neg",
    "wider": "esop2013-submission icfp15/*",
}
TIP = ["isaplanner", "prod", "tip2015", "false"]
EXPECTS_ERROR = re.compile(r'\{-@ *LIQUID +"--expect-[^\n]*@-\}')


def read_cases(corpus: Path, suites: list[str]) -> list[Case]:
    with open(corpus / "cases.tsv") as table:
        return [case for case in csv.DictReader(table, delimiter="\t") if case["suite"] in suites]


def liquid_cases(clone: Path, corpus: Path) -> Iterator[Case]:
    tests = shutil.copytree(clone / "tests", corpus / "liquid")
    for suite, patterns in LIQUID.items():
        folders = (it for pattern in patterns.split() for top in (tests, tests / "benchmarks") for it in top.glob(pattern))
        for file in sorted(file for folder in folders for file in folder.glob("*.hs")):
            text, pragmas = EXPECTS_ERROR.subn("", file.read_text(errors="surrogateescape"))
            file.write_text(text, errors="surrogateescape")
            beside = [file.parent, *(above / "lib" for above in file.parents[1:3] if (above / "lib").is_dir())]
            yield {
                "suite": suite,
                "file": str(file.relative_to(corpus)),
                "expect": "reject" if pragmas or file.parent.name == "neg" else "accept",
                "flags": " ".join(f"-i {folder.relative_to(corpus)}" for folder in beside),
            }


def tip_cases(clone: Path, corpus: Path) -> Iterator[Case]:
    for suite in TIP:
        (corpus / "tip" / suite).mkdir(parents=True)
        for problem in sorted((clone / "benchmarks" / suite).glob("*.smt2")):
            name = re.sub(r"\W", "Q", problem.stem[0].upper() + problem.stem[1:])
            file = Path("tip", suite, f"{name}.hs")
            try:
                (corpus / file).write_text(translate(problem.read_text(), name))
            except Untranslatable:
                print(f"left out: {problem}", file=sys.stderr)
                continue
            expect, flags = ("refute", "--timeout 10") if suite == "false" else ("accept", "--auto --timeout 10")
            yield {"suite": suite, "file": str(file), "expect": expect, "flags": flags}


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    cli.add_argument("corpus", type=Path)
    cli.add_argument("--liquid", type=Path)
    cli.add_argument("--tip", type=Path)
    args = cli.parse_args()
    if args.corpus.exists():
        sys.exit(f"{args.corpus} exists already")
    for clone, folder in [(args.liquid, "tests"), (args.tip, "benchmarks")]:
        if clone and not (clone / folder).is_dir():
            sys.exit(f"{clone} has no folder `{folder}`")
    args.corpus.mkdir(parents=True)
    cases = [
        *(liquid_cases(args.liquid, args.corpus) if args.liquid else []),
        *(tip_cases(args.tip, args.corpus) if args.tip else []),
    ]
    with open(args.corpus / "cases.tsv", "w") as table:
        writer = csv.DictWriter(table, ["suite", "file", "expect", "flags"], delimiter="\t", lineterminator="\n")
        writer.writeheader()
        writer.writerows(cases)
    print(f"{len(cases)} cases")


if __name__ == "__main__":
    main()
