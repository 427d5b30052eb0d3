"""Compares the types that lhfluid infers for top-level bindings without signatures with GHC's.

    python3 bench/inferred.py alex/src containers/containers/src --erase

Each argument is a source folder, whose parent holds the manifest. The package is copied, not changed, and modules that GHC
does not compile are left out. With --erase, each module also loses its top-level signatures, if GHC compiles it without them.

GHC's types are added to the module as signatures, so that lhfluid prints both with synonyms expanded. They are compared up to
the names of variables, and the order and the superclasses of constraints. A type that holds an unknown is counted apart.
"""

import argparse
import itertools
import re
import shutil
import subprocess
import tempfile
from collections import Counter
from pathlib import Path

from solvers import run

MISSING = re.compile(r"Top-level binding with no type signature:\s+(\S+)\s+::(.*?)(?=\n\S|\n\n|\Z)", re.DOTALL)
SIGNATURE = re.compile(r"^(?:[a-z_][\w']*|\([^\w\s()]+\))(?:\s*,\s*[\w']+)*\s*::.*\n(?:[ \t]+.*\n)*", re.MULTILINE)
VARIABLE = re.compile(r"\b[a-z_][\w']*")
SUPERCLASSES = {
    "Ord": "Eq", "Real": "Num Ord", "Integral": "Real Enum", "Fractional": "Num", "Floating": "Fractional",
    "RealFrac": "Real Fractional", "RealFloat": "RealFrac Floating", "Applicative": "Functor", "Monad": "Applicative",
    "MonadFail": "Monad", "Alternative": "Applicative", "MonadPlus": "Alternative Monad", "Monoid": "Semigroup",
    "Traversable": "Functor Foldable", "Bits": "Eq", "FiniteBits": "Bits", "Ix": "Ord",
}  # fmt: skip


def entailed(constraint: str) -> set[str]:
    name, _, argument = constraint.partition(" ")
    return {constraint}.union(*(entailed(f"{above} {argument}") for above in SUPERCLASSES.get(name, "").split()))


def canonical(scheme: str) -> tuple[str, frozenset[str]]:
    context, _, body = re.sub(r"^forall [^.]*\. ", "", scheme).rpartition(" => ")
    names: dict[str, str] = {}
    body, context = (VARIABLE.sub(lambda it: names.setdefault(it[0], f"v{len(names)}"), text) for text in (body, context))
    constraints = re.split(r", (?=[A-Z]\w* )", context[1:-1] if context.startswith("(") else context)
    return body, frozenset(itertools.chain.from_iterable(entailed(it) for it in constraints if it))


def ghc_types(file: Path, source: Path, flags: list[str]) -> list[tuple[str, str]] | None:
    command = ["ghc", "-fno-code", "-fwrite-interface", "-hidir", ".interfaces", "-w", "-Wmissing-signatures"]
    command += ["-fno-diagnostics-show-caret", f"-i{source}", "-Iinclude", *flags, str(file)]
    done = subprocess.run(command, cwd=source.parent, capture_output=True, text=True, check=False)
    messages = "\n".join(it for it in re.split(r"\n(?=\S)", done.stderr) if it.lstrip().startswith(f"{file}:"))
    return None if done.returncode else [(name, " ".join(text.split())) for name, text in MISSING.findall(messages)]


def compare(args: argparse.Namespace, file: Path, source: Path) -> Counter[str]:
    original, counts = file.read_text(), Counter[str]()
    for text in [SIGNATURE.sub(lambda it: "\n" * it[0].count("\n"), original)] * args.erase + [original]:
        file.write_text(text)
        if (theirs := ghc_types(file, source, args.ghc.split())) is not None:
            break
    if theirs:
        added = "".join(f"\nghc'{index} :: {it}\nghc'{index} = ghc'{index}\n" for index, (_, it) in enumerate(theirs))
        file.write_text(text + re.sub(r"\{(\w+)(?: :: [^}]*)?\}", r"\1", added))
        dump = run([args.bin, "check", "--dump", "types", file], 600, source.parent)[1]
        ours = dict(re.findall(r"^(\S+) :: (.*?)  -- ", dump, re.MULTILINE))
        broken = set(re.findall(r"^(\S+) = <broken>", dump, re.MULTILINE))
        for index, (name, _) in enumerate(theirs):
            inferred, expected = ours.get(name.strip("()"), ours.get(name, "")), ours.get(f"ghc'{index}", "")
            if f"ghc'{index}" in broken or not expected:
                outcome = "GHC's names a type that is not in scope"
            elif "Unknown" in inferred + expected:
                outcome = "unknown in part"
            else:
                outcome = "the same" if canonical(inferred) == canonical(expected) else "different"
            if outcome == "different":
                print(f"{file.relative_to(source)}: {name}\n  ours:  {inferred}\n  GHC's: {expected}", flush=True)
            counts[outcome] += 1
    file.write_text(original)
    return counts


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    cli.add_argument("sources", nargs="+", type=lambda path: Path(path).resolve())
    cli.add_argument("--bin", default="target/release/lhfluid", type=lambda path: Path(path).resolve())
    cli.add_argument("--erase", action="store_true")
    cli.add_argument("--ghc", default="", help="more flags for GHC")
    args, total = cli.parse_args(), Counter[str]()
    for source in args.sources:
        with tempfile.TemporaryDirectory() as folder:
            root = Path(shutil.copytree(source.parent, Path(folder, "package"), ignore=shutil.ignore_patterns(".git")))
            for file in sorted((root / source.name).rglob("*.hs")):
                total += compare(args, file, root / source.name)
    print(", ".join(f"{count} {outcome}" for outcome, count in total.most_common()))


if __name__ == "__main__":
    main()
