#!/usr/bin/env python3
"""Compare the embedded library with the packages that it stands for, as GHCi shows them.

  interface.py [--bin PATH] [--only MODULE]

Each name that a module exports must be the real module's, with the same fixity and the same type, down to the order
of its type variables. A class must have all its methods, and the Prelude all its names. Exits 1 on a difference."""

import argparse
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

Type = tuple[object, ...]

# What the packages of GHC 9.8 have, and those of Debian's older GHC may lack.
LATER = {
    "Prelude": "liftA2",
    "Control.Applicative": "asum",
    "Data.Function": "applyWhen",
    "Data.List": "unsnoc !?",
    "GHC.List": "unsnoc !?",
    "Data.Ord": "clamp",
    "Data.List.NonEmpty": "append appendList prependList",
    "Numeric.Natural": "minusNaturalMaybe",
    "Data.Text": "elem",
    "Data.Text.Lazy": "elem",
}
LATER_FIXITIES = {"deepseq": "infixr 0"}
SYNONYMS = {
    "String": "[Char]",
    "FilePath": "[Char]",
    "ShowS": "[Char] -> [Char]",
    "ReadS": "[Char] -> [(#0, [Char])]",
    "Rational": "Ratio Integer",
    "IOError": "IOException",
    "Key": "Int",
    "Prec": "Int",
    "Line": "Int",
    "Column": "Int",
    "SourceName": "[Char]",
    "FieldFormatter": "FieldFormat -> [Char] -> [Char]",
    "ModifierParser": "[Char] -> FormatParse",
    "Forest": "[Tree #0]",
    "State": "StateT #0 Identity #1",
    "Reader": "ReaderT #0 Identity #1",
    "Writer": "WriterT #0 Identity #1",
    "Except": "ExceptT #0 Identity #1",
    "FinalizerPtr": "FunPtr (Ptr #0 -> IO ())",
    "Parsec": "ParsecT #0 #1 Identity #2",
}


class Parser:
    """Reads a type. The variables and the constraints of its outer quantifiers are set aside."""

    def __init__(self, text: str) -> None:
        text = re.sub(r"\b([\w-]+-[\d.]+:)?([A-Z]\w*\.)+(?=[A-Z])", "", text)
        self.tokens = re.findall(r"\(->\)|\(,*\)|\[\]|::|[-=]>|[\w'#]+|\S", text)[::-1]
        self.variables: list[str] = []
        self.context: list[Type] = []

    def eat(self, token: str) -> bool:
        return self.tokens[-1:] == [token] and bool(self.tokens.pop())

    def type(self, outer: bool = False) -> Type:
        if self.eat("forall"):
            binders = "".join(f"{token} " for token in iter(self.tokens.pop, "."))
            bare = re.sub(r"\{[^}]*\}", "", binders)
            while "(" in bare:
                bare = re.sub(r"\( (\S+) :: [^()]*\)|\([^():]*\)", r"\1", bare)
            self.variables += bare.split() if outer else []
            return self.type(outer)
        left = self.application()
        if self.eat("=>"):
            is_tuple = str(left[0]).startswith("(")
            self.context += [part for part in left[1:] if isinstance(part, tuple)] if is_tuple else [left]
            return self.type(outer)
        return ("(->)", left, self.type()) if self.eat("->") else left

    def application(self) -> Type:
        head, args = self.atom(), []
        while self.tokens and self.tokens[-1] not in ("->", "=>", ")", "]", ","):
            args.append(self.atom())
        if head[0] not in SYNONYMS:
            return (*head, *args)
        return renamed(Parser(SYNONYMS[str(head[0])]).type(), {f"#{i}": arg for i, arg in enumerate(args)})

    def atom(self) -> Type:
        if self.eat("["):
            return ("[]", self.closed("]")[0])
        if self.eat("("):
            parts = self.closed(")")
            return parts[0] if len(parts) == 1 else (f"({',' * (len(parts) - 1)})", *parts)
        name = self.tokens.pop()
        return Parser(SYNONYMS[name]).type() if "#" not in SYNONYMS.get(name, "#") else (name,)

    def closed(self, end: str) -> list[Type]:
        parts = [self.type()]
        while not self.eat(end):
            self.eat(",")
            parts.append(self.type())
        return parts


def renamed(ty: Type, images: dict[str, Type]) -> Type:
    args = [renamed(arg, images) for arg in ty[1:] if isinstance(arg, tuple)]
    return (*images.get(str(ty[0]), (ty[0],)), *args)


def scheme(text: str) -> tuple[int, set[Type], Type]:
    parser = Parser(text)
    ty = parser.type(outer=True)
    places: dict[str, Type] = {name: (f"#{index}",) for index, name in enumerate(parser.variables)}
    return len(places), {renamed(part, places) for part in parser.context}, renamed(ty, places)


def agree(ours: str, theirs: str) -> bool:
    """Ours may ask for fewer classes, as later versions of the packages do."""
    (count, context, ty), (their_count, their_context, their_ty) = scheme(ours), scheme(theirs)
    return (count, ty) == (their_count, their_ty) and context <= their_context


def dump(binary: Path, stage: str) -> dict[str, str]:
    text = subprocess.run([binary, "--library", "--dump", stage], capture_output=True, text=True, check=False).stdout
    parts = re.split(r"^module (\S+)\n", text, flags=re.MULTILINE)
    return dict(zip(parts[1::2], parts[2::2], strict=True))


def ghci(commands: list[str]) -> dict[str, str]:
    script = "".join(f'System.IO.putStrLn "<<>>"\n{command}\n' for command in commands)
    flags = [
        "ghci",
        "-v0",
        "-ignore-dot-ghci",
        "-XMagicHash",
        "-fprint-explicit-foralls",
        "-fprint-explicit-runtime-reps",
        "-dppr-cols=1000",
    ]
    done = subprocess.run(flags, input=script, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=True)
    return dict(zip(commands, done.stdout.split("<<>>\n")[1:], strict=True))


def spelled(module: str, name: str) -> str:
    return f"{module}.{name}" if name[0].isalpha() or name[0] == "_" else f"({module}.{name})"


def public_exports(names: dict[str, str], only: str) -> list[tuple[str, str, str]]:
    """Each module that stands for a real one, with the home and the name of each of its exports."""
    public = [name for name in names if only in name and not re.match("Builtin|Language|LiquidHaskell", name)]
    pattern = r"^  export ((?:[A-Z]\w*\.)+)(\S+)$"
    return [
        (module, home[:-1], name)
        for module in public
        for home, name in re.findall(pattern, names[module], re.MULTILINE)
    ]


def differences(binary: Path, only: str) -> Iterator[str]:
    names, types = dump(binary, "resolve"), dump(binary, "types")
    exports = public_exports(names, only)
    public = {module for module, _, _ in exports}
    commands = [f"{verb} {spelled(module, name)}" for module, _, name in exports for verb in (":type +v", ":info")]
    answers = ghci([*dict.fromkeys(commands), ":browse Prelude"])
    for module, home, name in exports:
        info, place = answers[f":info {spelled(module, name)}"], f"{module}.{name}"
        if "error:" in info:
            yield from [] if name in LATER.get(module, "").split() or name == "<$>" else [f"{place} does not exist"]
            continue
        fixity = re.search(rf"^  (infix\w? \d) {re.escape(name)}$", names[home], re.MULTILINE)
        real = re.search(rf"^(infix\w? \d) `?[\w.:-]*{re.escape(name)}`?$", info, re.MULTILINE)
        if (fixity[1] if fixity else "infixl 9") != (real[1] if real else LATER_FIXITIES.get(name, "infixl 9")):
            yield f"{place} is {real[1] if real else 'without a fixity'}"
        if "non-bidirectional pattern synonym" in answers[f":type +v {spelled(module, name)}"]:
            continue  # It is no expression, so GHCi gives it no type.
        if ours := re.search(rf"^{re.escape(name)} :: (.*)  -- ", types[home], re.MULTILINE):
            theirs = " ".join(answers[f":type +v {spelled(module, name)}"].split(":: ", 1)[1].split())
            # GHC rewrites a use of `assert`, so that its variable seems to be inferred.
            if not agree(ours[1], theirs.replace("{a}", "a") if name == "assert" else theirs):
                yield f"{place} :: {theirs}\n  but ours is {ours[1]}"
        elif re.search(r"^class ", info, re.MULTILINE):
            methods = re.findall(r"^  (?!default)\(?(?:[\w.-]+:)?(?:[A-Z]\w*\.)*(\S+?)\)? ::", info, re.MULTILINE)
            public_methods = [method for method in methods if method not in ("spr", "unsafeIndex", "unsafeRangeSize")]
            yield from (f"{place} lacks {method}" for method in public_methods if f"  value {method} = " not in names[home])
    real_names = re.findall(
        r"^(?:  |data |type |class (?:.* => )?)?\(?([^\s.(){]+)\)? ", answers[":browse Prelude"], re.MULTILINE
    )
    lacking = {real for real in real_names if "Prelude" in public} - {
        name for module, _, name in exports if module == "Prelude"
    }
    yield from (f"Prelude lacks {real}" for real in sorted(lacking - {"=", "|", "newtype", "data", "type"}))
    print(f"{len(exports)} names of {len(public)} modules compared")


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    cli.add_argument("--bin", default="target/release/lhfluid", type=Path)
    cli.add_argument("--only", default="")
    args = cli.parse_args()
    found = list(differences(args.bin, args.only))
    print(*found, sep="\n")
    sys.exit(bool(found))


if __name__ == "__main__":
    main()
