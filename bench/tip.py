"""A problem of Tons of Inductive Problems, or of plain SMT-LIB, as a Haskell module with an empty proof."""

import re
from typing import Any

Tree = Any
"""A symbol, or a list of trees."""

HEADER = """{{-@ LIQUID "--no-termination" @-}}
module {} where

import Prelude (Bool (..), Eq (..), Integer, Ord (..), div, mod, negate, not, (&&), (*), (+), (-), (||))
"""
FOLDED = {"and": "&&", "or": "||", "+": "+", "-": "-", "*": "*", "div": "`div`", "mod": "`mod`"}
COMPARISONS = {"=": "==", "distinct": "/=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
CONSTANTS = {"true": "True", "false": "False", "not": "not", "_": "_", "Int": "Integer", "Bool": "Bool"}


class Untranslatable(Exception):
    """It has an axiom, a function without a definition, or a quantifier inside its claim."""


def parse(text: str) -> list[Tree]:
    open_lists: list[list[Tree]] = [[]]
    for token in re.findall(r"\|[^|]*\||;.*|[()]|[^\s()]+", text):
        if token == "(":
            open_lists.append([])
        elif token == ")":
            open_lists[-2].append(open_lists[-1])
            open_lists.pop()
        elif not token.startswith(";"):
            open_lists[-1].append(token)
    return open_lists[0]


def under(keyword: str, tree: Tree) -> tuple[list[Tree], Tree]:
    """What `(par (a) ..)` or `(forall ((x T)) ..)` binds, and its body."""
    return (tree[1], tree[2]) if isinstance(tree, list) and tree[:1] == [keyword] else ([], tree)


class Translator:
    def __init__(self) -> None:
        self.names: dict[tuple[str, bool], str] = {}
        self.constructors: dict[str, int] = {}
        self.datatypes: set[str] = set()
        self.lines: list[str] = []

    def name(self, symbol: str, is_upper: bool) -> str:
        """Numbered, so that it is no keyword and no other name."""
        letters = re.sub(r"[^A-Za-z]", "", symbol) or "op"
        first = letters[0].upper() if is_upper else letters[0].lower()
        return self.names.setdefault((symbol, is_upper), f"{first}{letters[1:]}{len(self.names)}")

    def type(self, sort: Tree) -> str:
        if isinstance(sort, str):
            return CONSTANTS.get(sort) or self.name(sort, sort in self.datatypes)
        parts = [self.type(part) for part in sort[1:]]
        return f"({' -> '.join(parts)})" if sort[0] == "=>" else f"({self.type(sort[0])} {' '.join(parts)})"

    def term(self, tree: Tree) -> str:
        match tree:
            case str():
                return tree if tree.isdigit() else CONSTANTS.get(tree) or self.name(tree, tree in self.constructors)
            case [["_", "is", constructor], value]:
                pattern = self.term(constructor) + " _" * self.constructors[constructor]
                return f"(case {self.term(value)} of {{ {pattern} -> True; _ -> False }})"
            case ["_" | "as", function, *_]:
                return self.term(function)
            case ["forall" | "exists", *_]:
                raise Untranslatable
            case ["match", value, cases]:
                arms = "; ".join(f"{self.term(pattern)} -> {self.term(body)}" for pattern, body in cases)
                return f"(case {self.term(value)} of {{ {arms} }})"
            # Haskell's `let` is recursive, and this one is not.
            case ["let", bindings, body]:
                return self.term([["lambda", bindings, body], *(value for _, value in bindings)])
            case ["lambda", params, body]:
                return f"(\\{' '.join(self.term(param[0]) for param in params)} -> {self.term(body)})"
            case ["ite", *parts]:
                return "(if {} then {} else {})".format(*map(self.term, parts))
            case ["=>", *premises, conclusion]:
                return self.term(["or", *(["not", premise] for premise in premises), conclusion])
            case ["-", value]:
                return f"(negate {self.term(value)})"
            case [str(operator), *operands] if operator in FOLDED:
                return f"({f' {FOLDED[operator]} '.join(map(self.term, operands))})"
            case [str(operator), left, right] if operator in COMPARISONS:
                return f"({self.term(left)} {COMPARISONS[operator]} {self.term(right)})"
            case [str(operator), *_] if operator in COMPARISONS:
                raise Untranslatable
        return f"({' '.join(self.term(part) for part in tree if part != '@')})"

    def declare(self, datatypes: list[tuple[str, Tree]]) -> None:
        self.datatypes.update(name for name, _ in datatypes)
        for name, definition in datatypes:
            params, variants = under("par", definition)
            self.constructors.update({variant[0]: len(variant) - 1 for variant in variants})
            records = (
                f"{self.term(constructor)} {{{', '.join(f'{self.term(it)} :: {self.type(sort)}' for it, sort in fields)}}}"
                for constructor, *fields in variants
            )
            head = " ".join(map(self.type, [name, *params]))
            self.lines.append(f"data {head} = {' | '.join(records)} deriving (Eq, Ord)")

    def signature(self, variables: list[str], params: list[Tree], result: str) -> str:
        context = ", ".join(f"Ord {self.type(variable)}" for variable in variables)
        return f"({context}) => " + " -> ".join([*(self.type(sort) for _, sort in params), result])

    def define(self, variables: list[str], name: str, params: list[Tree], result: Tree, body: Tree) -> None:
        function, arguments = self.term(name), " ".join(self.term(param) for param, _ in params)
        signature = self.signature(variables, params, self.type(result))
        self.lines.append(f"{{-@ reflect {function} @-}}\n{function} :: {signature}\n{function} {arguments} = {self.term(body)}")

    def claim(self, tree: Tree) -> None:
        variables, quantified = under("par", tree)
        params, formula = under("forall", quantified)
        binders = "".join(f"{self.term(param)}:{self.type(sort)} -> " for param, sort in params)
        spec, signature = f"{binders}{{ {self.term(formula)} }}", self.signature(variables, params, "()")
        self.lines.append(f"{{-@ claim :: {spec} @-}}\nclaim :: {signature}\nclaim{' _' * len(params)} = ()")

    def command(self, tree: Tree) -> None:
        match tree:
            case ["declare-sort", name, "0"]:
                self.declare([(name, [[name, [f"{name}-number", "Int"]]])])
            case ["declare-datatype", name, definition]:
                self.declare([(name, definition)])
            case ["declare-datatypes", names, definitions]:
                self.declare([(name, definition) for (name, _), definition in zip(names, definitions, strict=True)])
            case ["define-fun" | "define-fun-rec", name, ["par", variables, [params, result]], body]:
                self.define(variables, name, params, result, body)
            case ["define-fun" | "define-fun-rec", name, params, result, body]:
                self.define([], name, params, result, body)
            case ["define-funs-rec", heads, bodies]:
                for head, body in zip(heads, bodies, strict=True):
                    variables, (name, params, result) = under("par", head)
                    self.define(variables, name, params, result, body)
            case ["prove", formula] | ["assert", ["not", formula]]:
                self.claim(formula)
            case ["set-logic" | "set-info" | "check-sat", *_]:
                pass
            case _:
                raise Untranslatable


def translate(problem: str, module: str) -> str:
    translator = Translator()
    for command in parse(problem):
        translator.command(command)
    return "\n".join([HEADER.format(module), *(f"{line}\n" for line in translator.lines)])
