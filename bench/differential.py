#!/usr/bin/env python3
"""Run the functions of the embedded library in our interpreter and in GHC, on the same seeded inputs.

  differential.py [--bin PATH] [--seed N] [--cases N] [--only MODULE] [--unknown]

Inputs are ordinary, at the bounds of their types, or partly undefined. It is a fault if the two give different values,
if ours alone crashes, if a result breaks its spec, or if GHC crashes on defined inputs that the spec admits."""

import argparse
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from inputs import IMPORTS, Inputs, NoValue, parts, shape
from interface import LATER, Parser, dump, public_exports, spelled

EXTENSIONS = "{-# LANGUAGE FlexibleContexts #-}\n"
JUDGE = """
import Control.Exception
import System.IO
import System.Timeout

judge :: (Eq a, Show a) => String -> a -> Maybe a -> IO ()
judge name real ours = do
  let shown = take 2000 (show real)
      verdict | length shown == 2000 = "endless"
              | maybe True (== real) ours = "value " ++ shown
              | otherwise = "differs " ++ shown
  outcome <- try (timeout 2000000 (evaluate (length verdict `seq` verdict)))
  putStrLn (name ++ " " ++ either failure (maybe "endless" id) outcome)
  hFlush stdout
  where failure e = maybe "crash" (\\(TypeError _) -> "untyped") (fromException e)
"""


@dataclass
class Case:
    function: str
    code: str
    ty: str
    is_defined: bool


def cases(binary: Path, only: str, count: int, seed: int) -> Iterator[Case]:
    names, types = dump(binary, "resolve"), dump(binary, "types")
    heads = [Parser(head).type() for head in re.findall(r"^instance (.*)", "".join(types.values()), re.MULTILINE)]
    instances = {(str(head[0]), shape(parts(head)[-1])) for head in heads}
    seen = set()
    for module, home, name in public_exports(names, only):
        signature = re.search(rf"^{re.escape(name)} :: (.*)  -- ", types[home], re.MULTILINE)
        if not signature or (home, name) in seen or name in LATER.get(module, "").split() or module.startswith(("GHC", "Test")):
            continue
        seen.add((home, name))
        is_method = f"\n{name} = <method>" in types[home] or home.startswith("Builtin") or module == "Data.Bits"
        for index in range(count * (4 if is_method else 1)):
            inputs = Inputs(random.Random(f"{seed} {module}.{name} {index}"), module, instances)
            try:
                code, ty = inputs.call(spelled(module, name), Parser(signature[1]))
            except NoValue:
                continue
            yield Case(f"{module}.{name}", code, ty, inputs.is_defined)


def run(batch: list[Case], binary: Path, folder: Path) -> Iterator[tuple[Case, str, str, str]]:
    """Each case with our outcome, its standing under the spec, and GHC's outcome."""
    text = "".join(f"c{i} :: {case.ty}\nc{i} = {case.code}\n" for i, case in enumerate(batch))
    modules = sorted({*IMPORTS, *(case.function.rsplit(".", 1)[0].rstrip(".") for case in batch)})
    imports = (
        "".join(f"import qualified {module}\n" for module in modules if re.fullmatch(r"[\w.]+", module))
        + "import Prelude\n"
    )
    (folder / "Ours.hs").write_text(f"{EXTENSIONS}module Ours where\n{imports}{text}")
    dumped = subprocess.run(
        [binary, "--dump", "values", "Ours.hs"], cwd=folder, capture_output=True, text=True, check=False
    )
    ours = {
        int(i): (value, standing)
        for i, value, standing in re.findall(r"^c(\d+) = (.*) -- (.*)$", dumped.stdout, re.MULTILINE)
    }
    expected = {
        i: "Nothing" if value.startswith("<") else f"Just ({Inputs.spelled_out(value)})"
        for i, (value, _) in ours.items()
    }
    # Outside its precondition an unsafe function may take GHC down with it.
    safe = [i for i in ours if ours[i][1] != "not admitted" or "unsafe" not in batch[i].function.lower()]
    checks = "".join(f'  judge "{i}" c{i} ({expected[i]})\n' for i in safe)
    (folder / "Real.hs").write_text(
        f"{EXTENSIONS}module Main where\n{imports}{JUDGE}{text}main = do\n{checks}  return ()\n"
    )
    flags = ["ghc", "-w", "-fdefer-type-errors", "-fno-omit-yields", "-e", "main", "Real.hs", "+RTS", "-M2g"]
    real = subprocess.run(flags, cwd=folder, capture_output=True, text=True, check=False)
    if real.returncode != 0 or not ours:
        after = re.findall(r"^(\d+) ", real.stdout, re.MULTILINE)
        last = batch[int(after[-1])].code if after else "nothing"
        sys.exit(f"GHC gave {real.returncode} after {last}:\n{real.stderr[:1000] or dumped.stderr[-1000:]}")
    for i, outcome in re.findall(r"^(\d+) (.*)$", real.stdout, re.MULTILINE):
        yield batch[int(i)], *ours[int(i)], outcome


def fault(case: Case, ours: str, standing: str, real: str) -> str | None:
    # Without its precondition a function may give anything, as `fromAscList` does.
    if real.startswith("differs") and standing != "not admitted":
        return "the values differ"
    if ours == "<crash>" and real.startswith("value") and standing != "not admitted":
        return "only ours crashes"
    if standing == "breaks its spec" and real.startswith("value"):
        return "the result breaks its spec"
    if real == "crash" and case.is_defined and "undefined" not in case.code and standing == "admitted":
        return "GHC crashes on what the spec admits"
    return None


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    cli.add_argument("--bin", default="target/release/lhfluid", type=lambda path: Path(path).resolve())
    cli.add_argument("--seed", default=0, type=int)
    cli.add_argument(
        "--cases", default=20, type=int, help="for each function, and four times as many for base's classes"
    )
    cli.add_argument("--only", default="", help="keep the modules whose name holds this text")
    cli.add_argument("--unknown", action="store_true", help="list the functions that were never compared")
    args = cli.parse_args()
    every, counts, compared = list(cases(args.bin, args.only, args.cases, args.seed)), Counter[str](), set()
    with tempfile.TemporaryDirectory() as folder:
        for start in range(0, len(every), 500):
            for case, ours, standing, real in run(every[start : start + 500], args.bin, Path(folder)):
                if problem := fault(case, ours, standing, real):
                    print(f"{problem}: {case.code}\n  ours: {ours}\n  GHC:  {real}")
                is_known = ours != "<unknown>" and real not in ("untyped", "endless")
                counts["faults" if problem else "agree" if is_known else "not compared"] += 1
                compared |= {case.function} if is_known else set()
    if args.unknown:
        print(*sorted({case.function for case in every} - compared))
    print(
        f"{len(compared)} functions:",
        ", ".join(f"{counts[kind]} {kind}" for kind in ("agree", "not compared", "faults")),
    )
    sys.exit(counts["faults"] > 0 or counts["agree"] == 0)


if __name__ == "__main__":
    main()
