"""Generated claims, judged by lhfluid and then evaluated by GHC. Exits 1 on any disagreement.

    python3 bench/soundness.py [--claims N] [--seed S] [--bin PATH]

No verified claim may be false on GHC's grid of inputs, each counterexample must be false in GHC,
and the default engine must prove whatever PLE or `--schedule rounds` proves.
"""

import argparse
import json
import random
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

CLAIMS_PER_MODULE = 100
FUNCTIONS = 3
HEADER = """{-@ LIQUID "--ple" @-}
module Generated where
data T = Tip | Fork T Int T deriving (Eq, Show)
ints = [-3, 0, 1, 2] :: [Int]
lists = [[], [0], [-2], [1, 2], [2, -1], [3, 0, 1]] :: [[Int]]
trees = [Tip, Fork Tip 1 Tip, Fork (Fork Tip (-1) Tip) 2 Tip, Fork Tip 0 (Fork Tip 3 Tip)]
{-@ reflect nil @-}
nil :: [Int]
nil = []
{-@ reflect twice @-}
twice :: (Int -> Int) -> Int -> Int
twice f x = f (f x)
"""
Scope = dict[str, list[str]]


class Generator:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.defined = 0

    def term(self, ty: str, scope: Scope, depth: int) -> str:
        """An expression that reads the same in code and in a refinement."""
        n = self.random.randrange(max(self.defined, 1))
        leaves = {"I": ["0", "1", "2"], "L": ["nil"], "T": ["Tip"], "B": ["True"]}[ty] + scope.get(ty, []) * 3
        forms = {
            "I": ["#I + #I", "#I - #I", "2 * #I", "div #I 2", "mod #I (0 - 3)", "quot #I 2", "rem #I 3", "max #I #I"]
            + ["if #B then #I else #I", "length #L", "twice negate #I"]
            + [f"sum{n} #L #I", f"weigh{n} #T"] * 2 * bool(self.defined),
            "L": ["#I : #L", "#L ++ #L", "reverse #L", "map abs #L", "take #I #L"]
            + [f"walk{n} #L #I"] * 2 * bool(self.defined),
            "T": ["Fork #T #I #T"],
            "B": ["#I <= #I", "#I == #I", "#L == #L", "not #B", "#B && #B", "#B || #B", "null #L"],
        }[ty]
        if ty != "B" and (depth <= 0 or self.random.random() < 0.2):
            return self.random.choice(leaves)
        first, *rest = self.random.choice(forms[:3] if depth <= 0 else forms).split("#")
        return "(" + first + "".join(self.term(part[0], scope, depth - 1) + part[1:] for part in rest) + ")"

    def functions(self) -> str:
        n, term = self.defined, self.term
        text = f"""{{-@ reflect sum{n} @-}}
sum{n} :: [Int] -> Int -> Int
sum{n} [] k = {term("I", {"I": ["k"]}, 1)}
sum{n} (y : ys) k | {term("B", {"I": ["y", "k"]}, 0)} = {term("I", {"I": ["y", f"(sum{n} ys k)"]}, 1)}
sum{n} (y : ys) k = {term("I", {"I": ["y", "k", f"(sum{n} ys y)"]}, 1)}
{{-@ reflect walk{n} @-}}
walk{n} :: [Int] -> Int -> [Int]
walk{n} [] _ = []
walk{n} (y : ys) k = {term("I", {"I": ["y", "k"]}, 1)} : walk{n} ys {term("I", {"I": ["k"]}, 0)}
{{-@ reflect weigh{n} @-}}
weigh{n} :: T -> Int
weigh{n} Tip = {term("I", {}, 0)}
weigh{n} (Fork l y r) = {term("I", {"I": ["y", f"(weigh{n} l)", f"(weigh{n} r)"]}, 1)}
"""
        self.defined += 1
        return text

    def claim(self, index: int) -> str:
        """A claim, a proof that may be right, wrong or circular, and the claim as a test."""
        scope, name = {"I": ["x"], "L": ["xs"], "T": ["t"]}, f"claim{index}"
        formula = self.term("B", scope, self.random.choice([1, 1, 2]))
        if self.random.random() < 0.25:
            n = self.random.randrange(FUNCTIONS)
            formula = f"length (walk{n} xs x) {self.random.choice(['==', '<=', '<'])} length xs"
        proof = self.random.choice(
            [
                "# _ _ _ = ()",
                "# _ [] _ = ()\n# x (_ : ys) t = # x ys t",
                "# _ [] _ = ()\n# x (y : ys) t = # y ys t",
                "# _ _ Tip = ()\n# x xs (Fork l _ r) = const (# x xs l) (# x xs r)",
                "# x xs t = # x xs t",
                "# x xs t = # (x - 1) xs t",
            ]
        ).replace("#", name)
        return (
            f"{{-@ {name} :: x:Int -> xs:[Int] -> t:T -> {{ {formula} }} @-}}\n{name} :: Int -> [Int] -> T -> ()\n{proof}\n"
            f"test{index} :: Int -> [Int] -> T -> Bool\ntest{index} x xs t = {formula}\n"
        )


def judge(binary: Path, module: Path, *flags: str) -> dict[str, Any]:
    done = subprocess.run([binary, module, "--no-cache", "--format", "json", *flags], capture_output=True, check=False)
    report = json.loads(done.stdout)
    if done.returncode > 1:
        sys.exit(f"a generated module is not understood: {report['diagnostics'][0]}\n{module.read_text()}")
    return {it["name"]: it for it in report["declarations"] if it["name"].startswith("claim")}


def run_module(binary: Path, seed: int, folder: Path, counts: Counter[str]) -> None:
    generator, module = Generator(seed), folder / "Generated.hs"
    functions = "".join(generator.functions() for _ in range(FUNCTIONS))
    module.write_text(HEADER + functions + "".join(generator.claim(n) for n in range(CLAIMS_PER_MODULE)))
    claims, checks = judge(binary, module), []
    others = {flags: judge(binary, module, *flags.split()) for flags in ("--engine ple", "--schedule rounds")}
    for name, claim in claims.items():
        test = name.replace("claim", "test")
        counts[claim["verdict"]] += 1
        if claim["verdict"] in ("verified", "assumed"):
            checks.append(f'("{name}", and [{test} x xs t | x <- ints, xs <- lists, t <- trees])')
        elif claim["verdict"] == "refuted":
            checks.append('("{0}", not ({1} ({x}) ({xs}) ({t})))'.format(name, test, **claim["counterexample"]))
        for flags in (flags for flags, it in others.items() if it[name]["verdict"] == "verified" != claim["verdict"]):
            print(f"seed {seed}: only {flags} proves {name}")
            counts["DISAGREE"] += 1
    module.write_text(module.read_text() + f"wrong = [name | (name, False) <- [{', '.join(checks)}]]\n")
    ghc = subprocess.run(["ghc", "-w", "-e", "wrong", module], capture_output=True, text=True, check=False)
    if ghc.stdout.strip() != "[]":
        print(f"seed {seed}: GHC disagrees: {ghc.stdout}{ghc.stderr[:600]}")
        counts["DISAGREE"] += 1


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    cli.add_argument("--bin", default="target/release/lhfluid", type=Path)
    cli.add_argument("--claims", default=200, type=int)
    cli.add_argument("--seed", default=0, type=int)
    args = cli.parse_args()
    counts: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for index in range(max(1, args.claims // CLAIMS_PER_MODULE)):
            run_module(args.bin, args.seed + index, Path(folder), counts)
    print(", ".join(f"{count} {verdict}" for verdict, count in sorted(counts.items())))
    sys.exit(counts["DISAGREE"] > 0 or min(counts["verified"], counts["refuted"]) < counts.total() / 20)


if __name__ == "__main__":
    main()
