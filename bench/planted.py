"""Plants calls of `head []` at random places in packages, and counts those that lhfluid reports.

    python3 bench/planted.py xmonad/src containers/containers/src --plants 40

Each argument is a source folder, whose parent holds the manifest. The package is copied, not changed. A place is the start of
the right-hand side of an equation or a case alternative, outside comments and preprocessor conditionals, and each top-level
declaration gets one at most. A place that turns out to be unreachable counts as missed.
"""

import argparse
import json
import random
import re
import shutil
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from solvers import run

PLANT = " if Planted.head [] then Planted.head [] else"
NOT_CODE = re.compile(r"""\{-.*?-\}|--(?![!#$%&*+./<=>?@\\^|~:])[^\n]*|'(?:\\.[^']*|[^\\'\n])'|"(?:\\.|[^\\"\n])*\"""", re.DOTALL)
ABOUT_TYPES = re.compile(r"(data|newtype|type|class|import|module|foreign|infix[lr]?|deriving|pattern)\b")


@dataclass(frozen=True)
class Place:
    file: Path
    line: int
    column: int
    declaration: int


def places(file: Path) -> Iterator[Place]:
    code = NOT_CODE.sub(lambda found: re.sub(r"[^\n]", " ", found[0]), file.read_text())
    depth, declaration, skipped, continued, in_type = 0, 0, True, False, None
    for number, line in enumerate(code.split("\n"), 1):
        if line.startswith("#") or continued:
            depth += bool(re.match(r"#\s*if", line)) - bool(re.match(r"#\s*endif", line))
            continued = line.endswith("\\")
            continue
        indent = len(line) - len(line.lstrip())
        if line.strip() and indent == 0:
            declaration, skipped = number, bool(ABOUT_TYPES.match(line))
        if line.strip() and in_type is not None and indent <= in_type and not line.lstrip().startswith(("->", "=>")):
            in_type = None
        if "::" in line or ABOUT_TYPES.match(line.lstrip()):
            in_type = indent if in_type is None else in_type
        # Text put before a block that opens on its line would move the block, and braces hold fields.
        sign = re.search(r"(?<=\s)(=|->)(?=\s|$)(?!.*\b(do|of|let|where|case)\b\s*\S)", line)
        is_plain = sign and not re.search(r"[{(\[\\]", re.sub(r"\([^()]*\)|\[[^\[\]]*\]", "", line[: sign.start()]))
        if sign and is_plain and not (depth or skipped or in_type is not None or line.lstrip().startswith(",")):
            yield Place(file, number, sign.end(), declaration)


def plant(file: Path, chosen: list[Place]) -> None:
    """The import that this adds moves each place one line down."""
    lines = file.read_text().split("\n")
    for place in chosen:
        line = lines[place.line - 1]
        lines[place.line - 1] = line[: place.column] + PLANT + line[place.column :]
    text = "\n".join(lines)
    header = re.search(r"^module\b.*?\bwhere\b", NOT_CODE.sub(lambda found: " " * len(found[0]), text), re.DOTALL | re.MULTILINE)
    at = text.index("\n", header.end()) + 1 if header else 0
    file.write_text(text[:at] + "import qualified Data.List as Planted\n" + text[at:])


def missed(args: argparse.Namespace, source: Path, seeded: random.Random) -> list[Place]:
    with tempfile.TemporaryDirectory() as folder:
        root = Path(shutil.copytree(source.parent, Path(folder, "package"), ignore=shutil.ignore_patterns(".git")))
        files = [file for file in sorted((root / source.name).rglob("*.hs")) if re.search(r"^module", file.read_text(), re.MULTILINE)]
        everywhere = [place for file in files for place in places(file)]
        seeded.shuffle(everywhere)
        chosen = list({(place.file, place.declaration): place for place in everywhere}.values())[: args.plants]
        for file in {place.file for place in chosen}:
            plant(file, [place for place in chosen if place.file == file])
        command = [args.bin, "check", "--no-cache", "--format", "json", source.name]
        diagnostics = json.loads(run(command, 1200, root)[1])["diagnostics"]
        reported = {(root / it["file"], it["line"], it["column"]) for it in diagnostics if it["code"].endswith("precondition")}

        def is_reported(place: Place) -> bool:
            columns = range(place.column, place.column + len(PLANT))
            return any((place.file, place.line + 1, column) in reported for column in columns)

        lost = [place for place in chosen if not is_reported(place)]
        for place in lost:
            print(f"missed {place.file.relative_to(root)}:{place.line}: {place.file.read_text().splitlines()[place.line].strip()}")
        args.planted += len(chosen)
        return lost


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    cli.add_argument("sources", nargs="+", type=lambda path: Path(path).resolve())
    cli.add_argument("--bin", default="target/release/lhfluid", type=lambda path: Path(path).resolve())
    cli.add_argument("--plants", default=40, type=int, help="in each package")
    cli.add_argument("--seed", default=1, type=int)
    args = cli.parse_args(namespace=argparse.Namespace(planted=0))
    lost = sum(len(missed(args, source, random.Random(args.seed))) for source in args.sources)
    print(f"{args.planted - lost} of {args.planted} reported")


if __name__ == "__main__":
    main()
