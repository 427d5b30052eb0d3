"""What an edit costs against a cold run, in `check`, `watch` and `lsp`. Exits 1 if a ratio misses its bound.

    python3 bench/recheck.py [--bin PATH] [--lemmas N] [--project DIR]

Without --project it uses the generated project of speed.py. With it, it edits a copy of DIR, whose proofs must have
clauses that end in `= ()` and in `= () ? lemma`. An edit's time is the median over five places.
"""

import argparse
import json
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, Any

from speed import Bench, Figure, lemmas, ratio, show

PLACES = 5
BROKEN = 20
TRIVIAL = re.compile(r"^([a-z][\w']*) .*= *\(\)$", re.MULTILINE)
HINTED = re.compile(r"^([a-z][\w']*) .*= *(?:\(\) *\? *)?[a-z][\w']* .*\n(?=[a-z\n])", re.MULTILINE)

EDITS: dict[str, Callable[[str], str]] = {
    "a comment": lambda text: "-- a comment\n" + text,
    "a proof": lambda text: TRIVIAL.sub(lambda clause: clause[0][:-2] + "(())", text, count=1),
}


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def places(folder: Path) -> list[Path]:
    files = sorted(file for file in folder.rglob("*.hs") if TRIVIAL.search(file.read_text()))
    return [files[index * len(files) // PLACES] for index in range(PLACES)]


def edits(what: str, folder: Path, cold: float, bound: float, apply: Callable[[Path, str], object]) -> Iterator[Figure]:
    for name, edit in EDITS.items():
        times = []
        for file in places(folder):
            text = edit(file.read_text())
            times.append(timed(lambda: apply(file, text)))  # noqa: B023
        yield ratio(f"{what}, {name}", statistics.median(times), cold, bound)


def in_check(binary: str, folder: Path, what: str) -> Iterator[Figure]:
    def check(*flags: str) -> str:
        return subprocess.run([binary, *flags], cwd=folder, capture_output=True, text=True, check=False).stdout

    shutil.rmtree(os.environ["LHFLUID_CACHE_DIR"], ignore_errors=True)
    cold = timed(lambda: print(f"       {what}: {check().splitlines()[-1]}"))
    yield from edits(what, folder, cold, 1 / 10, lambda file, text: (file.write_text(text), check()))


def receive(stream: IO[bytes]) -> Any:
    length = int(stream.readline().split(b":")[1])
    stream.readline()
    return json.loads(stream.read(length))


def in_servers(binary: str, folder: Path) -> Iterator[Figure]:
    cold = timed(lambda: subprocess.run([binary, "--no-cache"], cwd=folder, capture_output=True, check=False))
    with subprocess.Popen([binary, "watch", "--format", "json"], cwd=folder, stdout=subprocess.PIPE) as watch:
        reports = watch.stdout
        assert reports
        reports.readline()
        yield from edits("watch", folder, cold, 1 / 20, lambda file, text: (file.write_text(text), reports.readline()))
        watch.terminate()

    with subprocess.Popen([binary, "lsp"], cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        requests, answers, versions = server.stdin, server.stdout, iter(range(sys.maxsize))
        assert requests and answers

        def send(method: str, **fields: object) -> None:
            body = json.dumps({"jsonrpc": "2.0", "method": method, **fields}).encode()
            requests.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
            requests.flush()

        def tell(method: str, file: Path, text: str) -> None:
            document = {"uri": file.as_uri(), "version": next(versions), "text": text}
            send(method, params={"textDocument": document, "contentChanges": [{"text": text}]})
            while receive(answers).get("params", {}).get("version") != document["version"]:
                pass

        send("initialize", id=0, params={})
        for file in places(folder):
            tell("textDocument/didOpen", file, file.read_text())
        yield from edits("lsp", folder, cold, 1 / 20, lambda file, text: tell("textDocument/didChange", file, text))


def break_lemmas(folder: Path) -> None:
    """Takes the hints out of one clause each of lemmas that are spread over the project."""
    clauses = {}
    for file in sorted(folder.rglob("*.hs")):
        text = file.read_text()
        theorems = set(re.findall(r"^([a-z][\w']*) *::(?:.|\n +)*-> *Proof *$", text, re.MULTILINE))
        clauses.update({(file, found[1]): found[0] for found in HINTED.finditer(text) if found[1] in theorems})
    spread = list(clauses.items())
    for (file, _), clause in (spread[index * len(spread) // BROKEN] for index in range(BROKEN)):
        file.write_text(file.read_text().replace(clause, clause.split("=")[0] + "= ( )\n", 1))


def figures(bench: Bench, project: Path | None, count: int) -> Iterator[Figure]:
    folder = Path(shutil.copytree(project, bench.scratch / "project")) if project else lemmas(bench, count)
    yield from in_check(bench.binary, folder, "check")
    if project:
        one, two = (bench.best([bench.binary, "--no-cache", "-j", jobs], folder).seconds for jobs in "12")
        yield ratio("two workers against one", two, one, 1 / 1.8)
        break_lemmas(folder)
        yield from in_check(bench.binary, folder, f"check with {BROKEN} lemmas broken")
    else:
        yield from in_servers(bench.binary, folder)


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    cli.add_argument("--bin", default="target/release/lhfluid", type=Path)
    cli.add_argument("--lemmas", default=10_000, type=int)
    cli.add_argument("--project", type=Path)
    args = cli.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["LHFLUID_CACHE_DIR"] = str(Path(scratch) / "cache")
        bench = Bench(str(args.bin.resolve()), None, None, 3, Path(scratch))
        missed = show(figures(bench, args.project, args.lemmas))
    sys.exit(missed)


if __name__ == "__main__":
    main()
