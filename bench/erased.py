"""Erases the proofs that people wrote, one at a time, and counts those that `prove` finds again.

    python3 bench/erased.py CORPUS proofs ple

A proof is a function with a Haskell signature that ends in `Proof` or `()`. It counts as lost if the declaration is unproved
without it, and as found if `prove --write` then makes a plain `check` accept the declaration.
"""

import argparse
import json
import re
import tempfile
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from corpus import Case, read_cases
from solvers import run

SIGNATURE = re.compile(r"^([a-z][\w']*)\s*::(.*(?:\n[ \t]+.*)*)", re.MULTILINE)


def arity(signature: str) -> int:
    while (flat := re.sub(r"\([^()]*\)|\[[^\[\]]*\]", "_", signature)) != signature:
        signature = flat
    return signature.count("->")


def erasures(text: str) -> Iterator[tuple[str, str]]:
    for name, written in SIGNATURE.findall(text):
        signature = re.sub("--.*", "", written).strip()
        clauses = re.compile(rf"(?:^{re.escape(name)}(?!\s*::)\s.*\n(?:(?:[ \t].*|--.*)?\n)*)+", re.MULTILINE)
        if signature.endswith(("Proof", "()")) and "IO" not in signature and arity(signature) > 0:
            yield name, clauses.sub(f"{name}{' _' * arity(signature)} = ()\n\n", text + "\n")


def attempt(args: argparse.Namespace, case: Case) -> Counter[str]:
    original, counts = args.corpus / case["file"], Counter[str]()
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, original.name)
        flags = [*case["flags"].split(), "-i", str(original.parent.resolve())]

        def verdict(name: str) -> str:
            command = [args.bin, "--no-cache", "--format", "json", "--only", name, *flags, copy]
            declarations = json.loads(run(command, 120, args.corpus)[1])["declarations"]
            found = (it["verdict"] for it in declarations if it["name"] == name and it["file"] == str(copy))
            return str(next(found, ""))

        for name, text in erasures(original.read_text(errors="replace")):
            copy.write_text(text)
            if verdict(name) == "unproved":
                run([args.bin, "prove", "--write", "--timeout", str(args.seconds), *flags, copy, name], 120, args.corpus)
                counts.update(lost=1, found=int(verdict(name) in ("verified", "assumed")))
    return counts


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    cli.add_argument("corpus", type=Path)
    cli.add_argument("suites", nargs="+")
    cli.add_argument("--bin", default="target/release/lhfluid", type=lambda path: Path(path).resolve())
    cli.add_argument("--seconds", default=10.0, type=float)
    cli.add_argument("--jobs", default=1, type=int)
    args = cli.parse_args()
    cases = {case["file"]: case for case in read_cases(args.corpus, args.suites) if case["expect"] == "accept"}
    with ThreadPoolExecutor(args.jobs) as pool:
        total = sum(pool.map(lambda case: attempt(args, case), cases.values()), Counter[str]())
    print(f"{total['found']} of {total['lost']} found again")


if __name__ == "__main__":
    main()
