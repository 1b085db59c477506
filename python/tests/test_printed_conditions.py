"""The text of the conditions, read as a person would read it, against proved verdicts."""

import re
from functools import cache

import mpmath
import numpy as np
import pytest

import bfb_miner

mp = mpmath.mp.clone()
mp.dps = 150
STEP = mp.mpf(10) ** -30


@cache
def compiled(formula):
    formula = re.sub(r"\|([^|]*)\|", r"abs(\1)", formula).replace("^", "**")
    formula = re.sub(r"t\[(\w+)\]", r"t('\1')", formula).replace(" = 0", " == 0")
    return compile(re.sub(r"\b(\d+)/", r"mpf(\1)/", formula), "text", "eval")


class Scope(dict):
    """Values of the couplings, and of each definition when it is first needed."""

    def __init__(self, definitions, values):
        super().__init__(values, I=mp.j, abs=abs, mpf=mp.mpf, sqrt=lambda x: mp.sqrt(max(x, 0)))
        self.definitions, self.given = definitions, values

    def __missing__(self, name):
        self[name] = self(self.definitions[name])
        return self[name]

    def __call__(self, formula):
        return eval(compiled(formula), {}, self)

    def moved(self, steps, by):
        moved = {name: self[name] + by * step for name, step in steps.items()}
        return Scope(self.definitions, {**self.given, **moved})


def derivative(function, steps):
    return lambda at: (
        (function(at.moved(steps, STEP)) - function(at.moved(steps, -STEP))) / 2 / STEP
    )


def factor(words):
    """The function that "FORMULA" or "FORMULA at u1 = …, u2 = …" stands for."""
    formula, _, arguments = words.partition(" at ")
    arguments = dict(pair.split(" = ") for pair in arguments.split(", ") if pair)
    return lambda at: Scope({**at.definitions, **arguments}, at.given)(formula)


def explicit_roots(sentence):
    formula, prime, name, words = re.fullmatch(
        r"z\d+ = (.*?)(?: takes each real value)?\. The prime is (.*), and (\w+) is (.*)\.",
        sentence,
    ).groups()
    steps = {x: int(n or 1) for n, x in re.findall(r"(?:(\d+)\*)?∂/∂(\w+)", prime)}
    f = factor(words)
    first = derivative(f, steps)
    second = derivative(first, steps)
    formula = (
        formula.replace(f"{name}''", "second").replace(f"{name}'", "first").replace(name, "value")
    )

    def root(sign):
        def value(at):
            values = {"value": f(at), "first": first(at), "second": second(at), "sqrt": mp.sqrt}
            return eval(compiled(formula.replace("±", sign)), values)

        return value

    return [root(sign) for sign in ("+-" if "±" in formula else "+")]


def has_passing_root(sentence, tests, at):
    degree, words, shifts = re.fullmatch(
        r".*of degree (\d+), is (.*), with (.*)\.", sentence
    ).groups()
    steps = {x: -int(n or 1) for x, n in re.findall(r"(\w+) -> \w+ - (?:(\d+)\*)?λ", shifts)}
    f, nodes = factor(words), range(int(degree) + 1)
    powers = mp.matrix([[mp.mpf(z) ** k for k in reversed(nodes)] for z in nodes])
    coefficients = mp.lu_solve(powers, mp.matrix([f(at.moved(steps, z)) for z in nodes]))
    for root in mp.polyroots(list(coefficients), maxsteps=500, extraprec=500):
        if abs(root.imag) < STEP and root.real <= 0:
            there = at.moved(steps, root.real)
            slope = derivative(f, steps)(there)
            at["t"] = lambda x, s=slope, p=there: -(derivative(f, {x: 1})(p) / s).real
            if not tests or at(tests):
                return True
    return False


def clause_holds(clause, sentences, at):
    if match := re.fullmatch(r"(f\d+\(λ\)) has no root λ <= 0(?: with (.*))?", clause):
        sentence = next(s for s in sentences if s.startswith(match[1]))
        return not has_passing_root(sentence, match[2], at)
    if match := re.match(r"(z\d+) > 0", clause):
        for root in explicit_roots(next(s for s in sentences if s.startswith(f"{match[1]} = "))):
            at[match[1]] = root(at).real
            at["t"] = lambda x, root=root: derivative(root, {x: 1})(at).real
            if abs(root(at).imag) < STEP and not at(clause):
                return False
        return True
    clause, *flips = re.split(r", and (?:the same )?with ", clause)
    flipped = [{x: -at[x] for x in re.findall(r"(\w+) -> -", flip)} for flip in flips]
    return all(Scope(at.definitions, {**at.given, **signs})(clause) for signs in [{}, *flipped])


def text_holds(text, point):
    body = text.split("\n", 1)[1].replace("\n" + " " * 8, " ")
    body = re.sub(r"\n {4}(?! )", " ", body)
    lines = body.splitlines()
    is_clause = re.compile(r"  \S").match
    clauses = [
        re.sub(r"(^| )\[.*?\]", "", line.strip()).strip() for line in lines if is_clause(line)
    ]
    definitions = dict(re.findall(r"^(?:where| {5}) (\w+) = (.*)$", body, re.MULTILINE))
    at = Scope(definitions, {name: mp.mpf(value) for name, value in point.items()})
    coordinates = {name: at[name] for name in definitions if not re.fullmatch(r"[xyg]\d+", name)}
    at = Scope(definitions, {**at.given, **coordinates})
    return all(clause_holds(clause, lines, at) for clause in clauses)


def across_the_boundary(model, fixed, pairs):
    """Points on both sides of it, close together, as a mapping from couplings to arrays."""
    names = [name for name in model.couplings if name not in fixed]

    def is_bounded(rows):
        return model.verdicts(dict(zip(names, rows.T, strict=True)), **fixed) == "bounded"

    rows = np.random.default_rng(1).uniform(-2, 4, (20_000, len(names)))
    verdicts = is_bounded(rows)
    inside, outside = rows[verdicts][:pairs], rows[~verdicts][:pairs]
    assert len(inside) == len(outside) == pairs
    for _ in range(9):
        middle = (inside + outside) / 2
        side = is_bounded(middle)[:, None]
        inside, outside = np.where(side, middle, inside), np.where(side, outside, middle)
    for rows, verdict in ((inside, True), (outside, False)):
        yield from ((dict(zip(names, map(float, row), strict=True)), verdict) for row in rows)


@pytest.mark.parametrize(
    ("name", "fixed", "pairs"),
    [
        ("n2hdm", {}, 100),
        ("idm", {"L1": 1, "L2": 2, "L5": 3}, 20),
        ("type2-seesaw", {"L": 4, "L2": 1}, 100),
        ("3hdm-o2-cpv", {}, 100),
        ("3hdm-delta54", {}, 60),
        ("3hdm-s3", {}, 20),
    ],
)
def test_text_agrees_with_verdicts_on_both_sides_of_the_boundary(
    name, fixed, pairs, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    model = bfb_miner.Model(name)
    text = model.conditions(**fixed).to("text")
    for point, verdict in across_the_boundary(model, fixed, pairs):
        assert text_holds(text, point) == verdict, point
