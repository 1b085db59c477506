"""E of 3hdm-z3 modulo a prime, beside Singular."""

import random
import re

from measure import duration, heading, require, row, run
from product import Miner, bench, coefficients, modulo

PRIME = 536870909
POINTS = 30

# Each rank by itself, from the equations that the miner solves. Only the
# two Gröbner bases are timed. The polynomial, which it needs as well, is left out in its favour.
SCRIPT = f"""
ring R = {PRIME}, (k(1..3)(1..3), l), dp;
option(redSB); system("--ticks-per-sec", 1000000);
matrix K[3][3] = k(1..3)(1..3);
proc solve(list L) {{
    poly V = L[1]*K[1,1]^2 + L[2]*K[2,2]^2 + L[3]*K[3,3]^2 + L[4]*K[1,1]*K[2,2]
        + L[5]*K[1,1]*K[3,3] + L[6]*K[2,2]*K[3,3] + L[7]*K[1,2]*K[2,1] + L[8]*K[1,3]*K[3,1]
        + L[9]*K[2,3]*K[3,2] + L[10]*(K[1,2]*K[1,3] + K[2,1]*K[3,1])
        + L[11]*(K[1,2]*K[3,2] + K[2,1]*K[2,3]) + L[12]*(K[1,3]*K[2,3] + K[3,1]*K[3,2]);
    matrix M[3][3]; int a, b;
    for (a = 1; a <= 3; a++) {{ for (b = 1; b <= 3; b++) {{
        M[b,a] = diff(V - 2*l*trace(K), K[a,b]);
    }} }}
    ideal common = trace(K) - 1, M*K, K*M;
    ideal neutral = common, minor(K, 2);
    ideal charged = common, minor(M, 2), det(K);
    int start = rtimer;
    neutral = std(neutral); charged = std(charged);
    print(rtimer - start);
    poly E = finduni(neutral)[10] * finduni(charged)[10];
    print(string(ideal(coeffs(E/leadcoef(E), l))));
}}
"""


def section(miner: Miner) -> None:
    """one modular value of E, beside Singular"""
    draw = random.Random(0)
    points = [[draw.randrange(1, PRIME) for _ in range(12)] for _ in range(POINTS)]
    calls = "".join(f"solve(list({','.join(map(str, point))}));\n" for point in points)
    lines = run(["Singular", "-q"], stdin=SCRIPT + calls).output.splitlines()
    for point, line in zip(points, lines[1::2], strict=True):
        values = ",".join(f"L{index}={value}" for index, value in enumerate(point, 1))
        exact = coefficients(run([miner.program, "eval", "3hdm-z3", "--set", values, "--json"]))
        found = [int(number) % PRIME for number in re.findall(r"-?\d+", line)]
        require(modulo(exact, PRIME) == found, "Singular")
    theirs = sum(map(int, lines[::2])) / 1e6 / POINTS
    ours = bench("bfb-miner-charpoly", "modular_e", "3hdm-z3")["seconds"]
    heading("E of `3hdm-z3` modulo a prime, on one core", "miner", "Singular", "ratio")
    row(duration(ours), duration(theirs), f"{theirs / ours:,.0f}")
