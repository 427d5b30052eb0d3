"""Speed and memory, as ratios taken in one run. Exits 1 if a ratio misses its bound.

    python3 bench/speed.py [--corpus DIR] [--liquidmeta DIR] [--bin PATH] [--repeat N] [PART ...]

Parts: ghc (needs the corpus and ghc), liquidmeta (needs --liquidmeta and ghc), scale, workers, cache.
Each time is the least of N runs.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from corpus import read_cases

LEMMAS_PER_MODULE = 100


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    code: int


@dataclass(frozen=True)
class Figure:
    what: str
    value: float
    at_most: float
    detail: str


@dataclass(frozen=True)
class Bench:
    binary: str
    corpus: Path | None
    liquidmeta: Path | None
    repeat: int
    scratch: Path

    def best(self, command: Sequence[str], folder: Path, before: Callable[[], object] = lambda: None) -> Run:
        runs = []
        environment = {**os.environ, "LHFLUID_CACHE_DIR": str(self.scratch / "cache")}
        for _ in range(self.repeat):
            before()
            start = time.perf_counter()
            child = subprocess.Popen(
                command, cwd=folder, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
            )
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
            runs.append(Run(time.perf_counter() - start, usage.ru_maxrss / 1024, child.returncode))
        return min(runs, key=lambda run: run.seconds)

    def verify(self, folder: Path, *flags: str, before: Callable[[], object] = lambda: None) -> Run:
        run = self.best([self.binary, ".", *flags], folder, before)
        if run.code != 0:
            sys.exit(f"the generated project in {folder} does not verify")
        return run

    def project(self, name: str, modules: dict[str, str]) -> Path:
        folder = self.scratch / name
        folder.mkdir(exist_ok=True)
        for module, text in modules.items():
            (folder / f"{module}.hs").write_text(f"module {module} where\n{text}")
        return folder


def lemma_pair(n: int) -> str:
    """A function, an induction about it, and a corollary that needs arithmetic."""
    return f"""
{{-@ reflect bump{n} @-}}
bump{n} :: [Int] -> [Int]
bump{n} [] = []
bump{n} (x : xs) = x + {n} : bump{n} xs

{{-@ total{n} :: xs:[Int] -> {{ total (bump{n} xs) == total xs + {n} * len xs }} @-}}
total{n} :: [Int] -> Proof
total{n} [] = ()
total{n} (_ : xs) = total{n} xs

{{-@ grows{n} :: xs:[Int] -> {{ total xs <= total (bump{n} (bump{n} xs)) }} @-}}
grows{n} :: [Int] -> Proof
grows{n} xs = total{n} xs &&& total{n} (bump{n} xs)
"""


COMBINATORS = "import Language.Haskell.Liquid.ProofCombinators\n"


def lemmas(bench: Bench, count: int) -> Path:
    base = "{-@ reflect total @-}\ntotal :: [Int] -> Int\ntotal [] = 0\ntotal (x : xs) = x + total xs\n"
    pairs = LEMMAS_PER_MODULE // 2
    modules = {
        f"Part{part}": f"import Base\n{COMBINATORS}" + "".join(lemma_pair(part * pairs + n + 1) for n in range(pairs))
        for part in range(count // LEMMAS_PER_MODULE)
    }
    return bench.project(f"lemmas{count}", {"Base": base, **modules})


def steps(bench: Bench, count: int) -> Path:
    """One chain, each step of which needs an instance of a hypothesis."""
    chain = "".join(f"    ? same (x + {n}) === f (x + {n + 1})\n" for n in range(count))
    text = (
        f"{COMBINATORS}{{-@ far :: f:(Int -> Int) -> (y:Int -> {{ f y == f (y + 1) }}) -> x:Int"
        f" -> {{ f x == f (x + {count}) }} @-}}\n"
        f"far :: (Int -> Int) -> (Int -> Proof) -> Int -> Proof\nfar f same x =\n  f x\n{chain}    *** QED\n"
    )
    return bench.project(f"steps{count}", {"Chain": text})


def exported_library(bench: Bench) -> Path:
    """Our modules of liquid-prelude, for GHC."""
    library = bench.scratch / "library"
    if not library.exists():
        subprocess.run([bench.binary, "lib", str(library)], check=True, stdout=subprocess.DEVNULL)
    return library


def ratio(what: str, ours: float, other: float, at_most: float) -> Figure:
    return Figure(what, ours / other, at_most, f"{ours:.3f} s against {other:.3f} s")


def against_ghc(bench: Bench) -> Iterator[Figure]:
    if bench.corpus is None:
        sys.exit("the part `ghc` needs --corpus")
    library = exported_library(bench)
    for suite, accepted, at_most in [("proofs", True, 0.15), ("ple", True, 0.34), ("proofs", False, 4.0)]:
        times = []
        for case in (it for it in read_cases(bench.corpus, [suite]) if (it["expect"] == "accept") == accepted):
            flags = case["flags"].split()
            ours = bench.best([bench.binary, "--no-cache", *flags, case["file"]], bench.corpus)
            folders = [f"-i{folder}" for folder in [*flags[1::2], library]]
            theirs = bench.best(["ghc", "-fno-code", *folders, case["file"]], bench.corpus)
            times.append((ours.seconds, theirs.seconds))
        if accepted:
            ours_total, their_total = (sum(column) for column in zip(*times))
            yield ratio(f"{len(times)} accepted files of {suite}, against GHC", ours_total, their_total, at_most)
        else:
            median = statistics.median(mine / other for mine, other in times)
            yield Figure(f"{len(times)} rejected files of {suite}, against GHC", median, at_most, "the median ratio")


def liquidmeta(bench: Bench) -> Iterator[Figure]:
    """The SystemRF metatheory: the folder of its `liquidmeta.cabal`. One of its claims is false."""
    if bench.liquidmeta is None:
        sys.exit("the part `liquidmeta` needs --liquidmeta")
    modules = [str(path) for path in sorted(bench.liquidmeta.resolve().glob("src/*.hs"))]
    theirs = bench.best(["ghc", "-fno-code", f"-i{exported_library(bench)}", *modules], bench.scratch)
    ours = bench.best([bench.binary, "src", "--no-cache", "-j", "2"], bench.liquidmeta)
    if theirs.code != 0 or ours.code > 1:
        sys.exit(f"on liquidmeta, GHC exits with {theirs.code} and lhfluid with {ours.code}")
    yield ratio("liquidmeta, against GHC", ours.seconds, theirs.seconds, 10)
    yield Figure("memory for liquidmeta, against 1 GB", ours.megabytes / 1024, 1, f"{ours.megabytes:.0f} MB")


def scale(bench: Bench) -> Iterator[Figure]:
    small, large = (bench.verify(lemmas(bench, count), "--no-cache") for count in (1_000, 10_000))
    yield ratio("10,000 lemmas against 1,000", large.seconds, small.seconds, 12)
    yield Figure("memory for 10,000 lemmas, against 1 GB", large.megabytes / 1024, 1, f"{large.megabytes:.0f} MB")
    short, long = (bench.verify(steps(bench, count), "--no-cache") for count in (100, 1_000))
    yield ratio("1,000 steps against 100", long.seconds, short.seconds, 12)


def workers(bench: Bench) -> Iterator[Figure]:
    one, two = (bench.verify(lemmas(bench, 10_000), "--no-cache", "-j", jobs) for jobs in "12")
    yield ratio("two workers against one", two.seconds, one.seconds, 1 / 1.7)


def cache(bench: Bench) -> Iterator[Figure]:
    folder = lemmas(bench, 10_000)
    cold = bench.verify(folder, "--no-cache")
    bench.verify(folder)
    yield ratio("unchanged, against cold", bench.verify(folder).seconds, cold.seconds, 1 / 10)
    edited = folder / "Part7.hs"
    fresh = iter(range(1_000_000, 2_000_000))
    run = bench.verify(folder, before=lambda: edited.write_text(edited.read_text() + lemma_pair(next(fresh))))
    yield ratio("two lemmas added, against cold", run.seconds, cold.seconds, 1 / 10)


def show(figures: Iterator[Figure]) -> bool:
    """Prints each figure as it comes, and says whether one misses its bound."""
    missed = False
    for figure in figures:
        mark = "ok" if figure.value <= figure.at_most else "MISSED"
        missed |= mark != "ok"
        bound = f"at most {figure.at_most:.3f}; {figure.detail}"
        print(f"{mark:7}{figure.what:48}{figure.value:7.3f} ({bound})", flush=True)
    return missed


def main() -> None:
    parts = {"ghc": against_ghc, "liquidmeta": liquidmeta, "scale": scale, "workers": workers, "cache": cache}
    cli = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    cli.add_argument("parts", nargs="*", default=list(parts))
    cli.add_argument("--bin", default="target/release/lhfluid", type=Path)
    cli.add_argument("--corpus", type=Path)
    cli.add_argument("--liquidmeta", type=Path)
    cli.add_argument("--repeat", default=3, type=int)
    args = cli.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(str(args.bin.resolve()), args.corpus, args.liquidmeta, args.repeat, Path(scratch))
        missed = show(figure for part in args.parts for figure in parts[part](bench))
    sys.exit(missed)


if __name__ == "__main__":
    main()
