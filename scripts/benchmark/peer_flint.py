"""H as an expert would write it: Macaulay's two characteristic polynomials on FLINT.

Usage: peer_flint.py MODEL PRIMES SECONDS

It uses all cores, and is told how many primes it needs. It prints the residues of 4^N·H(λ/4) for
the primes that it finishes within the seconds, and the time for them without Python's start.
"""

import itertools
import json
import multiprocessing
import os
import re
import sys
import time
import tomllib
from pathlib import Path

from flint import fmpz, nmod_mat

Monomial = tuple[int, ...]
Entries = dict[tuple[int, int], int]


def read_quartic(path: Path) -> dict[Monomial, int]:
    """The terms of a potential that is a plain sum of monomials."""
    model = tomllib.loads(path.read_text())
    terms = {}
    for coefficient, product in re.findall(r"([+-]?\d+)\*([^ ]+)", model["potential"]):
        factors = [factor.partition("^") for factor in product.split("*")]
        powers = (
            sum(int(power or 1) for name, _, power in factors if name == field)
            for field in model["real_fields"]
        )
        terms[tuple(powers)] = int(coefficient)
    return terms


def macaulay(terms: dict[Monomial, int]) -> tuple[Entries, int, list[int]]:
    """Macaulay's matrix of the gradient, its size, and the rows of its extraneous minor."""
    n = len(next(iter(terms)))
    choices = itertools.combinations_with_replacement(range(n), 2 * n + 1)
    index = {tuple(c.count(i) for i in range(n)): row for row, c in enumerate(choices)}
    entries, minor = {}, []
    for monomial, row in index.items():
        field, *others = (i for i in range(n) if monomial[i] >= 3)
        minor += [row] * bool(others)
        for term, coefficient in terms.items():
            if term[field]:
                column = tuple(monomial[i] + term[i] - 4 * (i == field) for i in range(n))
                entries[row, index[column]] = coefficient * term[field]
    return entries, len(index), minor


def quotient(task: tuple[Entries, int, list[int], int]) -> tuple[int, list[int]]:
    """One prime, and the monic quotient modulo it."""
    entries, size, minor, prime = task
    place = {row: position for position, row in enumerate(minor)}
    whole, part = nmod_mat(size, size, prime), nmod_mat(len(minor), len(minor), prime)
    for (row, column), value in entries.items():
        whole[row, column] = value
        if row in place and column in place:
            part[place[row], place[column]] = value
    return prime, [int(c) for c in (whole.charpoly() // part.charpoly()).coeffs()]


def main() -> None:
    """Prints the residues and the time as JSON."""
    path, count, limit = Path(sys.argv[1]), int(sys.argv[2]), float(sys.argv[3])
    primes = itertools.islice((p for p in range(2**62 - 1, 0, -2) if fmpz(p).is_prime()), count)
    cores = len(os.sched_getaffinity(0))
    with multiprocessing.Pool(cores) as pool:
        start = time.perf_counter()
        matrix = macaulay(read_quartic(path))
        residues = []
        for result in pool.imap(quotient, [(*matrix, prime) for prime in primes]):
            residues.append(result)
            if time.perf_counter() - start > limit and len(residues) % cores == 0:
                break
        print(json.dumps({"residues": residues, "seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    main()
