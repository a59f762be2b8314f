"""Rotated QAM: ES 2 372 651."""

import cmath
import math

from lab import Lab, Table
from page import Claim, Page, gain, interval, span

QUICK = "--errors 10 --precision 0.04"


def unevenness(lab: Lab, name: str, degrees: float) -> float:
    """How far the steps between the projections on either axis are from all being equal, in steps."""
    points = [point * cmath.rect(1, math.radians(degrees)) for point in lab.points(name)]
    worst = 0.0
    for axis in (sorted(point.real for point in points), sorted(point.imag for point in points)):
        step = (axis[-1] - axis[0]) / (len(axis) - 1)
        worst = max(worst, *(abs((b - a) / step - 1) for a, b in zip(axis, axis[1:])))
    return worst


def fading_gain(table: Table, modcod: str) -> Claim:
    plain, rotated = (table.one(modcod=modcod, rotation=rotation) for rotation in ("off", "uniform"))
    return gain(f"Rotation on Rayleigh fading, {modcod}", plain, rotated)


def report(lab: Lab, page: Page) -> None:
    turned = lab.run("rotation-points")
    awgn, fading = (lab.run(f"rotation-{channel}", quick=QUICK) for channel in ("awgn", "rayleigh"))
    erased = lab.run("rotation-erasures", quick="--errors 20 --max-frames 2000 --stop-below 0.01")
    claims = []
    for row in turned.rows:
        error = unevenness(lab, row["constellation"], row["angle_deg"])
        claims.append(
            Claim(
                f"Each axis of rotated {row['constellation']}",
                "a uniform PAM with all the bits",
                f"steps equal to {error:.0e}, at {row['angle_deg']:.2f} degrees",
                error < 1e-6,
            )
        )
    changes = [
        a["threshold_db"] - b["threshold_db"]
        for a, b in zip(awgn.where(rotation="off"), awgn.where(rotation="standard"))
    ]
    claims.append(
        Claim(
            "AWGN (to 0.03 dB)",
            "rotation changes nothing",
            span(changes),
            all(abs(change) < 0.03 for change in changes),
        )
    )
    claims += [fading_gain(fading, row["modcod"]) for row in fading.where(rotation="off")]
    plain, rotated = (
        min(erased.where(label=label), key=lambda row: float(row["fer"])) for label in ("plain", "rotated in 2D")
    )
    claims.append(
        Claim(
            "Rate 5/6 with 20% of the cells erased",
            "plain QAM fails and rotated QAM works",
            f"plain: FER {plain['fer']:g} up to 30 dB; rotated: below {rotated['fer_high']:.0e} at "
            f"{rotated['esn0_db']:g} dB",
            plain["fer_low"] > 0.5 and rotated["fer_high"] < 0.01,
        )
    )
    page.heading("Rotated QAM (ES 2 372 651)")
    page.paragraph(
        "Gains are in Es/N0 at FER 1e-2, with the patent's angle, and count if the 95% intervals do not "
        "overlap. The receiver demaps once; at low code rates that loses more than the diversity gains."
    )
    page.claims(claims)
    page.figures(
        *(
            lab.plot(
                f"rotation-{row['constellation']}",
                "projections",
                turned,
                row=turned.number(row),
                title=row["constellation"],
            )
            for row in turned.rows
        )
    )
    page.figures(lab.plot("rotation-erasures", "fer", erased))
    page.table(
        ["MODCOD", "plain", "DVB-T2's angle", "the patent's angle"],
        (
            [plain["modcod"], *(interval(row) for row in fading.where(modcod=plain["modcod"]))]
            for plain in fading.where(rotation="off")
        ),
    )
