"""Timing whole processes, and printing what was found."""

import json
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
REFERENCE = ROOT / "tests" / "reference"
# A peer that needs longer than this is stopped.
LIMIT_SECONDS = 240


@dataclass(frozen=True)
class Run:
    """What one process printed, and what it took."""

    output: str
    seconds: float
    megabytes: float

    def json(self) -> Any:
        """The output as JSON."""
        return json.loads(self.output)

    def cells(self) -> list[str]:
        """The time and the memory, for a table."""
        return [duration(self.seconds), f"{self.megabytes:.0f} MB"]


def run(
    command: Sequence[str | Path],
    stdin: str = "",
    limit: float | None = None,
    environment: Mapping[str, str] | None = None,
) -> Run:
    """Runs a command to its end. Raises TimeoutError if that is past the limit."""
    settings = [f"{name}={value}" for name, value in (environment or {}).items()]
    prefix = (["env", *settings] if settings else []) + (["timeout", str(limit)] if limit else [])
    with tempfile.NamedTemporaryFile("r") as memory:
        # A child of this process would start its peak memory at Python's.
        timed: list[str | Path] = ["/usr/bin/time", "-f", "%M", "-o", memory.name, *prefix]
        start = time.perf_counter()
        done = subprocess.run(
            [*timed, *command], input=stdin, capture_output=True, text=True, cwd=ROOT, check=False
        )
        seconds = time.perf_counter() - start
        if limit and done.returncode == 124:
            raise TimeoutError
        if done.returncode != 0:
            raise SystemExit(f"{command} failed:\n{done.stderr}{done.stdout[-2000:]}")
        return Run(done.stdout, seconds, int(memory.read()) / 1024)


def median(once: Callable[[], Run], budget: float = 10) -> Run:
    """The median of up to 15 runs: as many as fit the budget in seconds, and at least one."""
    runs = [once()]
    while len(runs) < 15 and sum(r.seconds for r in runs) + runs[0].seconds < budget:
        runs.append(once())
    seconds = statistics.median(r.seconds for r in runs)
    return Run(runs[0].output, seconds, max(r.megabytes for r in runs))


def require(agreed: bool, what: str) -> None:
    """Ends the benchmark if two answers differ."""
    if not agreed:
        raise SystemExit(f"the answers differ: {what}")


def duration(seconds: float) -> str:
    """A time with three digits."""
    for unit, scale in (("s", 1), ("ms", 1e-3)):
        if seconds >= scale:
            return f"{seconds / scale:.3g} {unit}"
    return f"{seconds / 1e-6:.3g} µs"


def heading(title: str, *columns: str) -> None:
    """Starts a Markdown table."""
    print(f"\n### {title}\n")
    row(*columns)
    print("|---" * len(columns) + "|")


def row(*cells: str) -> None:
    """One row of it."""
    print("| " + " | ".join(cells) + " |", flush=True)
