"""Cross QAM with a simple demapper: ES 2 713 703."""

import math

from lab import Lab, Row
from page import Claim, Page, span

CODED_BITS = {32: 2, 128: 4, 512: 6, 2048: 6}


def energy(points: list[complex]) -> int:
    """On the odd integers."""
    return round(min(abs(point.real) for point in points) ** -2)


def shares_bits(points: list[complex], coded_bits: int) -> bool:
    """Does I alone give the first half of the coded bits, and Q alone the second?"""
    values = 2 ** (coded_bits // 2)
    columns = {(round(point.real, 6), label // values % values) for label, point in enumerate(points)}
    rows = {(round(point.imag, 6), label % values) for label, point in enumerate(points)}
    return all(len(lines) == len({place for place, _ in lines}) for lines in (columns, rows))


def crossing(rows: list[Row], fer: float) -> float:
    """The Es/N0 at which a curve passes this FER, between two points, in the logarithm."""
    after = next(n for n, row in enumerate(rows) if row["fer"] < fer)
    high, low = (math.log(max(row["fer"], 0.5 / row["frames"])) for row in rows[after - 1 : after + 1])
    start, end = (float(row["esn0_db"]) for row in rows[after - 1 : after + 1])
    return start + (end - start) * (high - math.log(fer)) / (high - low)


def report(lab: Lab, page: Page) -> None:
    shapes, curves, demappers = (lab.run(f"cross-{name}") for name in ("points", "foldings", "demappers"))
    claims = []
    for size in CODED_BITS:
        rectangle, *folded = (lab.points_of(shapes, row) for row in shapes.where(constellation=f"cross{size}"))
        energies = sorted(set(map(energy, folded)))
        sharing = sum(shares_bits(points, CODED_BITS[size]) and len(set(points)) == size for points in folded)
        claims += [
            Claim(
                f"Mean energy of {size} points",
                "falls",
                f"{energy(rectangle)} falls to {', '.join(map(str, energies))}",
                max(energies) < energy(rectangle),
            ),
            Claim("Its columns and rows share their coded bits", "in all 4 foldings", f"in {sharing}", sharing == 4),
        ]
    needs = {row["label"]: crossing(curves.where(label=row["label"]), 0.05) for row in curves.rows}
    for name in (f"folding {n}" for n in range(1, 5)):
        gain = needs["rectangle"] - needs[name]
        claims.append(
            Claim(f"128 points, {name}, against the rectangle", "gains", f"{gain:.2f} dB at FER 0.05", gain > 0.05)
        )
    loss = demappers.one(demapper="per-axis")["threshold_db"] - demappers.one(demapper="exact")["threshold_db"]
    claims += [
        Claim(
            "Folding 1 against the quasi-Gray cross",
            "no figure",
            "gains " + span([needs["quasi-Gray, all coded"] - needs["folding 1"]]),
            None,
        ),
        Claim("Demapping each axis alone, against the exact demapper", "no figure", f"loses {span([loss])}", None),
    ]
    page.heading("Cross QAM (ES 2 713 703)")
    page.paragraph(
        "Foldings 1 to 4 are the patent's embodiments 3 to 6. Foldings 2 and 4 bring points of one subset closer "
        "together, so their uncoded bits fail long after the code has stopped failing. "
        "The curves of 1 and 3 coincide, and so do those of 2 and 4."
    )
    page.claims(claims)
    page.figures(
        *(
            lab.plot(
                f"cross-folding-{name}",
                "constellation",
                shapes,
                title=f"32 points, folding {name}",
                row=shapes.number(shapes.one(constellation="cross32", folding=name)),
            )
            for name in ("none", "1", "2")
        )
    )
    page.figures(lab.plot("cross-foldings", "fer", curves))
