"""H at a point, beside Macaulay2 and FLINT."""

import math
import statistics
import sys
import tomllib
from fractions import Fraction
from pathlib import Path

from measure import LIMIT_SECONDS, REFERENCE, Run, duration, heading, median, require, row, run
from product import Miner, coefficients, modulo

ALGORITHMS = ("Poisson", "Macaulay", "Poisson2", "Macaulay2")


def macaulay2(model: Path, algorithm: str, limit: float) -> Run:
    """The paper's engine. It prints its own time, without its start, and then 4^N·H(λ/4)."""
    text = tomllib.loads(model.read_text())
    # The two algorithms that interpolate want coefficients that are homogeneous.
    ring, unit = ("QQ[l, u]", "u") if algorithm.endswith("2") else ("ZZ[l]", "1")
    script = f"""needsPackage "Resultants";
        C = {ring}; R = C[{",".join(text["real_fields"])}]; V = {text["potential"]};
        t = elapsedTiming resultant(apply(gens R, x -> {unit}*diff(x, V) - l*x^3),
            Algorithm => "{algorithm}");
        print t#0; h = sub(t#1, C); N = first degree h;
        scan(N + 1, k -> print coefficient(l^k*{unit}^(N - k), h));"""
    path = model.with_suffix(".m2")
    path.write_text(script)
    done = run(["M2", "--script", path], limit=limit)
    seconds, output = done.output.split(maxsplit=1)
    return Run(output, float(seconds), done.megabytes)


def beside_macaulay2(model: Path, expected: list[Fraction], algorithms: list[str]) -> Run | None:
    """The best of the algorithms, which are left with that one first. None past the time limit."""
    runs = {}
    for algorithm in algorithms:
        try:
            runs[algorithm] = macaulay2(model, algorithm, LIMIT_SECONDS)
        except TimeoutError:
            continue
        require([int(c) for c in runs[algorithm].output.split()] == expected, "Macaulay2")
    if not runs:
        return None
    algorithms[:] = [min(runs, key=lambda algorithm: runs[algorithm].seconds)]
    return runs[algorithms[0]]


def beside_flint(model: Path, expected: list[Fraction]) -> dict[str, Run]:
    """FLINT's time for all primes, which is projected from those that fit in the limit."""
    primes = math.ceil((max(abs(c.numerator) for c in expected).bit_length() + 1) / 62)
    script = Path(__file__).with_name("peer_flint.py")
    monic = [c / expected[-1] for c in expected]
    remarks, starts = [], []

    def once() -> Run:
        done = run([sys.executable, script, model, str(primes), str(LIMIT_SECONDS)])
        residues, seconds = done.json()["residues"], done.json()["seconds"]
        require(all(modulo(monic, prime) == found for prime, found in residues), "FLINT")
        remarks.append(f" (from {len(residues)} of {primes} primes)" * (len(residues) < primes))
        starts.append(done.seconds - seconds)
        return Run("", seconds * primes / len(residues), done.megabytes)

    bare = median(once, 3)
    whole = Run("", bare.seconds + statistics.median(starts), bare.megabytes)
    return {f"FLINT{remarks[0]}": whole, "FLINT, without its start": bare}


def section(miner: Miner) -> None:
    """H of dense quartics, beside Macaulay2 and FLINT"""
    heading("H at a point", "tensor", "miner", "memory", "peer", "time", "memory", "ratio")
    algorithms = list(ALGORITHMS)
    for name in ("dense3", "dense4", "dense5"):
        model = miner.scratch / f"{name}.toml"
        model.write_text((REFERENCE / "tensors" / model.name).read_text())
        ours = miner.time("eval", model, "--json")
        exact = coefficients(ours)
        scaled = [c * 4 ** (len(exact) - 1 - power) for power, c in enumerate(exact)]
        first = [f"`{name}`", *ours.cells()]
        if algorithms and (best := beside_macaulay2(model, scaled, algorithms)):
            ratio = f"{best.seconds / ours.seconds:,.0f}"
            row(*first, f"Macaulay2, {algorithms[0]}", *best.cells(), ratio)
        elif algorithms:
            ratio = f"over {LIMIT_SECONDS / ours.seconds:,.0f}"
            row(
                *first,
                f"Macaulay2, {algorithms.pop()}",
                f"over {duration(LIMIT_SECONDS)}",
                "",
                ratio,
            )
        if name != "dense3":
            for how, peer in beside_flint(model, scaled).items():
                row(*first, how, *peer.cells(), f"{peer.seconds / ours.seconds:,.0f}")
