"""Random Haskell expressions of a given type, for differential.py."""

import random
import re

from interface import Parser, Type, renamed

# The module of each type that the Prelude lacks, and an expression that makes one from parts of the given types.
BUILDERS = {
    "NonEmpty": ("Data.List.NonEmpty", "(%.:|) <#0> <[#0]>"),
    "Set": ("Data.Set", "%.fromList <[#0]>"),
    "Map": ("Data.Map", "%.fromList <[(#0, #1)]>"),
    "IntSet": ("Data.IntSet", "%.fromList <[Int]>"),
    "IntMap": ("Data.IntMap", "%.fromList <[(Int, #0)]>"),
    "Seq": ("Data.Sequence", "%.fromList <[#0]>"),
    "ViewL": ("Data.Sequence", "%.EmptyL"),
    "ViewR": ("Data.Sequence", "%.EmptyR"),
    "Tree": ("Data.Tree", "%.Node <#0> [%.Node <#0> [%.Node <#0> []], %.Node <#0> []]"),
    "Vector": ("Data.Vector", "%.fromList <[#0]>"),
    "Array": ("Data.Array", "let b = <(#0, #0)> in %.listArray b (cycle [<#1>, <#1>])"),
    "Text": ("Data.Text", "%.pack <[Char]>"),
    "ByteString": ("Data.ByteString", "%.pack <[Word8]>"),
    "ShortByteString": ("Data.ByteString.Short", "%.pack <[Word8]>"),
    "Identity": ("Data.Functor.Identity", "%.Identity <#0>"),
    "Const": ("Data.Functor.Const", "%.Const <#0>"),
    "Down": ("Data.Ord", "%.Down <#0>"),
    "ZipList": ("Control.Applicative", "%.ZipList <[#0]>"),
    "Sum": ("Data.Monoid", "%.Sum <#0>"),
    "Product": ("Data.Monoid", "%.Product <#0>"),
    "Dual": ("Data.Monoid", "%.Dual <#0>"),
    "All": ("Data.Monoid", "%.All <Bool>"),
    "Any": ("Data.Monoid", "%.Any <Bool>"),
    "Min": ("Data.Semigroup", "%.Min <#0>"),
    "Max": ("Data.Semigroup", "%.Max <#0>"),
    "StateT": ("Control.Monad.Trans.State.Lazy", "%.StateT <#0 -> #1 (#2, #0)>"),
    "WriterT": ("Control.Monad.Trans.Writer.Lazy", "%.WriterT <#1 (#2, #0)>"),
    "ReaderT": ("Control.Monad.Trans.Reader", "%.ReaderT <#0 -> #1 #2>"),
    "ExceptT": ("Control.Monad.Trans.Except", "%.ExceptT <#1 (Either #0 #2)>"),
    "MaybeT": ("Control.Monad.Trans.Maybe", "%.MaybeT <#0 (Maybe #1)>"),
}
# How an action is run, so that it can be compared: the function, the type of its other argument, and of its result.
RUNNERS = {
    "StateT": ("runStateT", "#0", "#1 (#2, #0)"),
    "WriterT": ("runWriterT", None, "#1 (#2, #0)"),
    "ReaderT": ("runReaderT", "#0", "#1 #2"),
    "ExceptT": ("runExceptT", None, "#1 (Either #0 #2)"),
    "MaybeT": ("runMaybeT", None, "#0 (Maybe #1)"),
}
# A module of this prefix means its own type of such a name.
VARIANTS = (
    "Data.Text.Lazy Data.ByteString.Lazy Data.Vector.Unboxed Control.Monad.Trans.State.Strict "
    "Control.Monad.Trans.Writer.Strict"
)
WIDTHS = {
    "Word8": (0, 255),
    "Int8": (-128, 127),
    "Word": (0, 2**64 - 1),
    "Int64": (-(2**63), 2**63 - 1),
    "Int": (-(2**63), 2**63 - 1),
}
HOMES = {
    "Word8": "Data.Word",
    "Int8": "Data.Int",
    "Int64": "Data.Int",
    "Natural": "Numeric.Natural",
    "Ratio": "Data.Ratio",
}
IMPORTS = {*(home for home, _ in BUILDERS.values()), *HOMES.values(), *VARIANTS.split(), "Data.Maybe"}
VALUES = (
    "Int; Integer; Word8; Int8; Word; Natural; Ratio Integer; Char; Bool; Ordering; [Int]; Maybe [Int]; (Int, "
    "Bool); ([Int], Any); Sum Int; Max Int; Set Int; Map Int Int; Text; Seq Int; Down Int; Dual [Int]"
)
FUNCTORS = (
    "[]; Maybe; Either Int; (,) [Int]; NonEmpty; Identity; Tree; Seq; Set; Map Int; IntMap; Vector; ZipList; "
    "Const [Int]; (->) Int; StateT Int Maybe; WriterT [Int] []; ReaderT Int Maybe; ExceptT [Int] []; MaybeT []"
)
STACKS = {
    "MonadState": (
        "Int",
        ("StateT Int Maybe; ReaderT Bool (StateT Int []); ExceptT Bool (StateT Int []); WriterT [Int] (StateT Int "
        "Maybe)"),
    ),
    "MonadReader": ("Int", "ReaderT Int Maybe; StateT Bool (ReaderT Int []); MaybeT (ReaderT Int []); (->) Int"),
    "MonadWriter": (
        "[Int]",
        "WriterT [Int] Maybe; StateT Int (WriterT [Int] []); ExceptT Int (WriterT [Int] []); MaybeT (WriterT [Int] [])",
    ),
    "MonadError": (
        "Int",
        "Either Int; ExceptT Int []; StateT Int (Either Int); WriterT [Int] (Either Int); MaybeT (Either Int)",
    ),
}
# Their work grows with the size of a number.
COUNTING = re.compile(r"\^|generic|stimes|enumFrom|range|Array|replicate|shift|[bB]it|justify|Vector|Sequence")


class NoValue(Exception):
    """No expression of the type can be made, or shown."""


def parts(ty: Type) -> list[Type]:
    return [part for part in ty[1:] if isinstance(part, tuple)]


def shape(ty: Type) -> str:
    """What an instance for the type is found by."""
    return f"{ty[0]} {len(ty)}"


def instance(text: str, ty: Type) -> Type:
    return renamed(Parser(text).type(), {f"#{index}": part for index, part in enumerate(parts(ty))})


class Inputs:
    def __init__(self, chance: random.Random, module: str, instances: set[tuple[str, str]]) -> None:
        self.chance, self.module, self.instances = chance, module, instances
        self.gaps = chance.choice([0, 0, 0.2])
        self.is_defined, self.extremes = True, False

    @staticmethod
    def spelled_out(value: str) -> str:
        """A value as we print it, with its constructors qualified."""
        homes = {name: home for name, (home, _) in BUILDERS.items()} | {"Node": "Data.Tree", ":|": "Data.List.NonEmpty"}
        homes |= {name: "Data.Sequence" for name in (":<", ":>", "EmptyL", "EmptyR")}
        pattern = r"\"(?:[^\"\\]|\\.)*\"|'(?:[^'\\]|\\.[^']*)'|[A-Za-z][\w.]*|:[|<>]"
        return re.sub(pattern, lambda word: f"{homes[word[0]]}.{word[0]}" if word[0] in homes else word[0], value)

    def home(self, name: str) -> str:
        usual = BUILDERS[name][0] if name in BUILDERS else HOMES.get(name, "Prelude")
        meant = self.module.replace("Monad.State", "Monad.Trans.State").replace("Monad.Writer", "Monad.Trans.Writer")
        variants = [
            variant for variant in VARIANTS.split() if meant.startswith(variant) and variant.startswith(usual.removesuffix(".Lazy"))
        ]
        return variants[0] if variants and name != "Word8" else usual

    def show(self, ty: Type) -> str:
        name = str(ty[0])
        if name[0].isalpha() and name not in (
            *BUILDERS,
            *HOMES,
            *["Int", "Integer", "Word", "Char", "Bool", "Ordering", "Maybe", "Either"],
        ):
            raise NoValue
        head = f"{self.home(name)}.{name}" if name[0].isalpha() else name
        return f"({' '.join([head, *map(self.show, parts(ty))])})" if parts(ty) else head

    def choose(self, variable: str, signature: Parser, whole: Type) -> Type:
        """A type for the variable that has its classes."""
        classes = [str(constraint[0]) for constraint in signature.context if (variable,) in constraint[1:]]
        arity = max(len(found) for found in self.uses(variable, ("", whole, *signature.context)))
        arity = 1 if {"Functor", "Applicative", "Monad", "Foldable"} & set(classes) else arity
        if arity == 0 and set(classes) <= {"Eq", "Ord", "Unbox", "NFData"}:
            return self.chance.choice([("Int",), ("Int",), ("Char",)])
        pool = [VALUES, FUNCTORS if classes else "[]; Maybe", "(,); Either; (->)"][arity].split("; ")
        fitting = [text for text in pool if all((name, shape(Parser(text).type())) in self.instances for name in classes)]
        if not fitting:
            raise NoValue
        return Parser(self.chance.choice(fitting)).type()

    def uses(self, variable: str, ty: Type) -> list[list[Type]]:
        """The arguments of each use. The monad of a transformer would take one."""
        is_monad = ty[0] in RUNNERS and ty[1 if ty[0] == "MaybeT" else 2] == (variable,)
        here = [ty] if is_monad else parts(ty) if ty[0] == variable else []
        return [here] + [use for part in parts(ty) for use in self.uses(variable, part)]

    def call(self, function: str, signature: Parser) -> tuple[str, str]:
        """A call of the function, whose result can be shown, with its type."""
        ty, images = signature.type(outer=True), {}
        for constraint in signature.context:
            if constraint[0] in STACKS:
                (held, stacks), (first, second) = STACKS[str(constraint[0])], parts(constraint)
                images[str(first[0])] = Parser(held).type()
                images[str(second[0])] = Parser(self.chance.choice(stacks.split("; "))).type()
        images |= {var: self.choose(var, signature, ty) for var in signature.variables if var not in images}
        self.extremes = not COUNTING.search(function)
        code, ty = function, renamed(ty, images)
        while ty[0] == "(->)" or ty[0] in RUNNERS:
            if ty[0] == "(->)":
                code, ty = f"{code} ({self.value(parts(ty)[0])} :: {self.show(parts(ty)[0])})", parts(ty)[1]
            else:
                runner, given, result = RUNNERS[str(ty[0])]
                start = self.value(instance(given, ty)) if given else ""
                code, ty = f"{self.home(str(ty[0]))}.{runner} ({code} :: {self.show(ty)}) {start}", instance(result, ty)
        if self.is_defined or ty[0] not in ("[]", "(,)", "Maybe"):
            return code, self.show(ty)
        # Only a part of the result is asked for, which shows how lazy the function is.
        whole = f"({code} :: {self.show(ty)})"
        looks: dict[str, list[tuple[str, Type]]] = {
            "[]": [(f"take 1 {whole}", ty), (f"length (take 3 {whole})", ("Int",))],
            "Maybe": [(f"Data.Maybe.isJust {whole}", ("Bool",))],
        }
        code, ty = self.chance.choice(
            looks.get(str(ty[0])) or [(f"fst {whole}", parts(ty)[0]), (f"snd {whole}", parts(ty)[1])]
        )
        return code, self.show(ty)

    def value(self, ty: Type) -> str:
        name, args, chance = str(ty[0]), parts(ty), self.chance
        if chance.random() < self.gaps:
            self.is_defined = False
            return "undefined"
        if name in (*WIDTHS, "Integer", "Natural"):
            low, high = WIDTHS.get(name, (0 if name == "Natural" else -(2**70), 2**70))
            at_end = self.extremes and chance.random() < 0.15
            return f"({chance.choice([low, low + 1, high - 1, high]) if at_end else chance.randint(max(low, -2), 5)})"
        if name == "[]":
            items = [self.value(args[0]) for _ in range(chance.choice([0, 1, 2, 3, 5]))]
            return (
                "("
                + "".join(f"{item} : " for item in items)
                + (self.value(ty) if self.gaps and chance.random() < 0.3 else "[]")
                + ")"
            )
        if name == "(->)":
            return self.function(args[0], args[1])
        if name.startswith("("):
            return f"({', '.join(map(self.value, args))})"
        shapes = {
            "Bool": "True; False",
            "Ordering": "LT; EQ; GT",
            "Char": "'a'; 'a'; 'b'; 'Z'; ' '; '\\n'; '7'; '\\300'",
            "Ratio": "fromInteger <Integer> / 2; 2 / 3; -7 / 4; 0",
            "Maybe": "Nothing; Just <#0>; Just <#0>",
            "Either": "Left <#0>; Right <#1>",
        }
        if name not in shapes and name not in BUILDERS:
            raise NoValue
        form = (
            chance.choice(shapes[name].split("; "))
            if name in shapes
            else BUILDERS[name][1].replace("%", self.home(name))
        )
        # A container is strict in more than its model is, so it is made of defined parts.
        gaps, self.gaps = self.gaps, self.gaps * ("List <" not in form and "pack" not in form and name != "Array")
        code = re.sub(r"<(.*?[^-])>", lambda part: self.value(instance(part[1], ty)), form)
        self.gaps = gaps
        return f"({code})"

    def function(self, arg: Type, result: Type) -> str:
        """One that depends on its arguments, where it can."""
        params = [arg]
        while result[0] == "(->)":
            params, result = [*params, parts(result)[0]], parts(result)[1]
        names = [f"x{index}" for index in range(len(params))]
        if params == [arg, arg] and result == ("Ordering",):
            return self.chance.choice(["compare", "(flip compare)", "(\\_ _ -> EQ)"])
        results = [name for name, param in zip(names, params, strict=True) if param == result] + [self.value(result)]
        tests = [
            f"{name} < {self.value(param)}"
            for name, param in zip(names, params, strict=True)
            if param[0] in (*WIDTHS, "Char")
        ]
        tests += ["x0 < x1", "x0 == x1"] if params == [arg, arg] and len(arg) == 1 else []
        results += ["x0 - 2 * x1"] * 3 if params == [("Int",)] * 2 and result == ("Int",) else []
        yes, no = self.chance.choice(results), self.chance.choice([*results, self.value(result)])
        yes, no = ("True", "False") if result == ("Bool",) else (yes, no)
        body = f"if {self.chance.choice(tests)} then {yes} else {no}" if tests and self.chance.random() < 0.85 else yes
        return f"(\\{' '.join(names)} -> {body})"
