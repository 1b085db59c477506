#!/usr/bin/env python3
"""Evaluates a table of the miner exactly, with nothing but Python 3.9 and zstd.

    scripts/read_table.py output/idm.h.json.zst L1=1 L2=1 L3=-1/2 L4=0.3 L5=0.1

prints the coefficients in lambda, lowest power first, as `miner eval` does. As a module:

    coefficients(load(path), {"L1": 1, "L2": "3/7", ...})

docs/table-format.md specifies the format.
"""

from __future__ import annotations

import json
import signal
import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache, partial
from math import lcm
from typing import Any, NamedTuple

# --- Algebra. `miner export --to python` copies this section.


class Poly:
    """A polynomial over one denominator. A key has the powers of lambda, a step t and i."""

    def __init__(self, terms: Mapping[tuple[int, int, int], int], over: int = 1):
        self.terms = {key: value for key, value in terms.items() if value}
        self.over = over

    @staticmethod
    def of(value: Poly | Fraction | int) -> Poly:
        if isinstance(value, Poly):
            return value
        return Poly({(0, 0, 0): value.numerator}, value.denominator)

    def __add__(self, value: Poly | Fraction | int) -> Poly:
        other = Poly.of(value)
        over = lcm(self.over, other.over)
        left, right = over // self.over, over // other.over
        total = {key: a * left for key, a in self.terms.items()}
        for key, b in other.terms.items():
            total[key] = total.get(key, 0) + b * right
        return Poly(total, over)

    def __mul__(self, value: Poly | Fraction | int) -> Poly:
        other = Poly.of(value)
        total: dict[tuple[int, int, int], int] = defaultdict(int)
        for (k, s, i), a in self.terms.items():
            for (m, t, j), b in other.terms.items():
                total[k + m, s + t, i ^ j] += -a * b if i & j else a * b
        return Poly(total, self.over * other.over)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Poly:
        return self * -1

    def __sub__(self, value: Poly | Fraction | int) -> Poly:
        return self + -value

    def __rsub__(self, value: Fraction | int) -> Poly:
        return -self + value

    def __pow__(self, exponent: int) -> Poly:
        if exponent < 2:
            return self if exponent else Poly.of(1)
        root = self ** (exponent // 2)
        return root * root * self if exponent % 2 else root * root

    def part(self, step: int, imaginary: int) -> list[Fraction]:
        """The coefficients in lambda of t^step i^imaginary."""
        part = {k: a for (k, *rest), a in self.terms.items() if rest == [step, imaginary]}
        return [Fraction(part.get(k, 0), self.over) for k in range(max(part, default=-1) + 1)]


LAMBDA, STEP, UNIT = Poly({(1, 0, 0): 1}), Poly({(0, 1, 0): 1}), Poly({(0, 0, 1): 1})


class Factor(NamedTuple):
    """It stands for (numerator() / divisor) ** multiplicity."""

    numerator: Callable[[], Any]
    divisor: Any
    multiplicity: int


def evaluate(terms: Sequence[tuple[int, Sequence[int]]], values: Sequence[Any]) -> Any:
    """Sums terms at numbers or polynomials, taking the longest values out first."""
    order = sorted(range(len(values)), key=lambda j: -len(getattr(values[j], "terms", ())))
    power = cache(lambda j, exponent: values[j] ** exponent)

    def total(rows: Sequence[tuple[int, Sequence[int]]], depth: int) -> Any:
        if depth == len(order):
            return sum(coefficient for coefficient, _ in rows)
        j, groups = order[depth], defaultdict(list)
        for row in rows:
            groups[row[1][j]].append(row)
        return sum(power(j, e) * total(group, depth + 1) for e, group in groups.items())

    return total(terms, 0)


def quotient(numerator: Poly, divisor: Poly) -> Poly:
    """The exact quotient, at t = 0."""
    conjugate = Poly({key: -a if key[2] else a for key, a in divisor.terms.items()})
    if any(i for _, _, i in divisor.terms):
        numerator, divisor = numerator * conjugate, divisor * conjugate
    step = min(t for _, t, _ in divisor.terms)
    below, result = divisor.part(step, 0), Poly({})
    for i in (0, 1):
        rest = numerator.part(step, i)
        for k in reversed(range(len(rest) - len(below) + 1)):
            digit = rest[k + len(below) - 1] / below[-1]
            result += Poly({(k, 0, i): digit.numerator}, digit.denominator)
            for m, b in enumerate(below):
                rest[k + m] -= digit * b
        if any(rest):
            raise ValueError("a divisor does not divide its factor: the table is damaged")
    return result


def multiply_out(
    factors: Callable[..., list[Factor]], values: Sequence[Any], constant: Fraction, monic: bool
) -> list[Fraction]:
    """The coefficients, lowest power first, where factors(*couplings, lambda, i) gives the factors."""
    point = [Poly.of(Fraction(str(x) if isinstance(x, float) else x)) for x in values]
    product = Poly.of(constant)
    for index, factor in enumerate(factors(*point, LAMBDA, UNIT)):
        if not Poly.of(factor.divisor).terms:
            # The factor is still a polynomial: its value is a limit, along few couplings.
            line = [x + STEP * (k**3 + 7 * k + 11) for k, x in enumerate(point)]
            for k, x in enumerate(point):
                shorter = [*line[:k], x, *line[k + 1 :]]
                if Poly.of(factors(*shorter, LAMBDA, UNIT)[index].divisor).terms:
                    line = shorter
            factor = factors(*line, LAMBDA, UNIT)[index]
        value = quotient(Poly.of(factor.numerator()), Poly.of(factor.divisor))
        product *= value**factor.multiplicity
    result = product.part(0, 0) or product.part(0, 1)
    return [c / result[-1] for c in result] if monic else result


# --- Tables


def load(path: str) -> Any:
    """The JSON document of a table, with its coefficients as integers."""
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    unpacked = subprocess.run(["zstd", "-dc", "--", path], check=True, stdout=subprocess.PIPE)
    table = json.loads(unpacked.stdout)
    if (table.get("format"), table.get("version")) != ("bfb-miner-table", 1):
        raise ValueError(f"{path} is not a table of format version 1")
    for entry in table["combinations"] + table["factors"]:
        if "terms_of" in entry:
            entry["terms"] = table["factors"][entry["terms_of"]]["terms"]
        else:
            entry["terms"] = [(int(number), powers) for number, powers in entry["terms"]]
    return table


def factors_of(table: Any, *values: Any) -> list[Factor]:
    """The factors at the values of the couplings, lambda and i."""
    known = dict(zip([*table["couplings"], "@lambda", "@i"], values))

    def numerator(entry: Any) -> Any:
        return evaluate(entry["terms"], [known[name] for name in entry["arguments"]])

    def divisor(entry: Any) -> Any:
        powers = [power for _, power in entry["divisors"]]
        return evaluate([(1, powers)], [known[name] for name, _ in entry["divisors"]])

    for entry in table["combinations"]:
        known[entry["name"]] = numerator(entry) * Fraction(1, int(entry["denominator"]))
    return [Factor(partial(numerator, f), divisor(f), f["multiplicity"]) for f in table["factors"]]


def coefficients(table: Any, point: Mapping[str, Any]) -> list[Fraction]:
    """The polynomial in lambda, lowest power first: monic for E, and empty if it is zero."""
    if set(point) != set(table["couplings"]):
        raise ValueError("give a value to exactly these: " + ", ".join(table["couplings"]))
    values = [point[name] for name in table["couplings"]]
    constant = Fraction(table["constant"])
    return multiply_out(partial(factors_of, table), values, constant, table["eigen"] == "e")


def main(arguments: Sequence[str]) -> None:
    if not arguments or arguments[0] in ("-h", "--help"):
        print(__doc__)
        return
    pairs = [pair.partition("=") for word in arguments[1:] for pair in word.split(",")]
    try:
        result = coefficients(load(arguments[0]), {name: value for name, _, value in pairs})
    except (OSError, ValueError, ZeroDivisionError, subprocess.CalledProcessError) as error:
        sys.exit(f"error: {error}")
    print(*result or [Fraction(0)], sep="\n")


if __name__ == "__main__":
    # A reader such as `head` may leave early.
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    main(sys.argv[1:])
