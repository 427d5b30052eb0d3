"""Breaks one step in each of some lemmas of a development, and counts those that are reported.

    python3 bench/broken.py DIR [--bin PATH] [--count N] [--seed N]

A step is broken so that the lemma's proof is wrong whatever the prover can do, in one of three ways:
the claim of a lemma becomes its negation, its last case becomes an `error`, or it calls the lemma again
on the same arguments. All the changes are made in one copy. Exits 1 if a lemma is not reported.
"""

import argparse
import json
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

Change = Callable[[str, str], str | None]


def negate_equation(text: str, name: str) -> str | None:
    """The one equation that the lemma claims."""
    claim = r"(?:(?!@-\}).)*\{ *pf *: *\w+ *\|([^{}]*)\}[^{}]*@-\}"
    spec = re.search(rf"^\{{-@ {name} ::{claim}", text, re.MULTILINE | re.DOTALL)
    if spec is None or spec[1].count("==") != 1 or re.search(r"&&|\|\||=>", spec[1]):
        return None
    return text[: spec.start(1)] + spec[1].replace("==", "/=") + text[spec.end(1) :]


def last_clause(text: str, name: str) -> re.Match[str] | None:
    """With the names and patterns of its arguments, if it has no guard."""
    clauses = list(re.finditer(rf"^{name} ((?:(?!::)[^=|\n])+)=(?: |\n).*\n(?: +.*\n)*", text, re.MULTILINE))
    return clauses[-1] if clauses and "impossible" not in clauses[-1][0] and "{" not in clauses[-1][1] else None


def give_up(text: str, name: str) -> str | None:
    clause = last_clause(text, name)
    if clause is None:
        return None
    return f'{text[: clause.start()]}{name} {clause[1]}= error "broken"\n{text[clause.end() :]}'


def go_in_circles(text: str, name: str) -> str | None:
    clause = last_clause(text, name)
    if clause is None or re.search(r"@|\b_", clause[1]):
        return None
    return f"{text[: clause.start()]}{name} {clause[1]}= {name} {clause[1]}\n{text[clause.end() :]}"


def failing(binary: Path, folder: Path) -> tuple[set[str], list[tuple[str, str]]]:
    """The declarations that fail, and the file and name of each that does not."""
    command = [str(binary), "check", ".", "--no-cache", "--format", "json"]
    report = subprocess.run(command, cwd=folder, capture_output=True, check=False).stdout
    declarations = json.loads(report)["declarations"]
    passing = [(each["file"], each["name"]) for each in declarations if each["verdict"] in ("verified", "assumed")]
    return {each["name"] for each in declarations if each["verdict"] in ("unproved", "refuted")}, passing


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    cli.add_argument("folder", type=Path)
    cli.add_argument("--bin", default="target/release/lhfluid", type=Path)
    cli.add_argument("--count", default=30, type=int)
    cli.add_argument("--seed", default=1, type=int)
    args = cli.parse_args()
    changes: list[Change] = [negate_equation, give_up, go_in_circles]
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(shutil.copytree(args.folder, Path(scratch) / "copy"))
        before, lemmas = failing(args.bin.resolve(), copy)
        random.Random(args.seed).shuffle(lemmas)
        broken: dict[str, str] = {}
        for file, name in lemmas:
            change, text = changes[len(broken) % len(changes)], (copy / file).read_text()
            is_lemma = re.search(rf"^{re.escape(name)} ::.*-> *Proof *$", text, re.MULTILINE)
            changed = change(text, re.escape(name)) if is_lemma and len(broken) < args.count else None
            if changed is not None:
                (copy / file).write_text(changed)
                broken[name] = change.__name__
        after, _ = failing(args.bin.resolve(), copy)
    for name, how in broken.items():
        print(f"{'reported' if name in after else 'MISSED':10}{how:18}{name}")
    others = after - before - broken.keys()
    print(f"{len(after & broken.keys())} of {len(broken)} reported; {len(others)} others fail with them")
    sys.exit(len(broken) < args.count or not after >= broken.keys())


if __name__ == "__main__":
    main()
