"""The miner, as the benchmark runs it."""

import itertools
import random
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from measure import Run, median, run


@dataclass(frozen=True)
class Miner:
    """The program, and a folder for the files that it is given."""

    program: Path
    scratch: Path

    def time(self, *arguments: str | Path, environment: Mapping[str, str] | None = None) -> Run:
        """The median time of one command as a whole process."""
        return median(lambda: run([self.program, *arguments], environment=environment))

    def job(self, folder: str | Path, *arguments: str | Path) -> list[str | Path]:
        """The command `run`, with its work and its table in the folder."""
        return [self.program, "run", *arguments, "--work", folder, "--out", folder]

    def mine(self, *arguments: str | Path, budget: float = 30) -> Run:
        """The median time of `run`, from an empty work folder each time."""

        def once() -> Run:
            with tempfile.TemporaryDirectory(dir=self.scratch) as folder:
                return run(self.job(folder, *arguments))

        return median(once, budget)

    def dense_quartic(self, fields: int, digits: int = 2) -> Path:
        """A seeded model file with every quartic term."""
        draw = random.Random(fields)
        names = [f"x{index}" for index in range(1, fields + 1)]
        terms = [
            f"{draw.randrange(1 - 10**digits, 10**digits):+}*{'*'.join(monomial)}"
            for monomial in itertools.combinations_with_replacement(names, 4)
        ]
        path = self.scratch / f"dense{fields}-{digits}.toml"
        text = f'name = "{path.stem}"\nreal_fields = {names}\npotential = "{" ".join(terms)}"\n'
        path.write_text(text)
        return path


def bench(package: str, name: str, *arguments: str) -> Any:
    """What one of the workspace's Rust benchmarks prints."""
    command = ["cargo", "bench", "--quiet", "--locked", "--package", package, "--bench", name]
    return run([*command, "--", *arguments], environment={"RAYON_NUM_THREADS": "1"}).json()


def coefficients(evaluation: Run) -> list[Fraction]:
    """The polynomial that `eval --json` printed."""
    return [Fraction(text) for text in evaluation.json()["coefficients"]]


def modulo(polynomial: list[Fraction], prime: int) -> list[int]:
    """Its residues."""
    return [c.numerator * pow(c.denominator, -1, prime) % prime for c in polynomial]
