"""Spreading the components of rotations: ES 2 750 847."""

from lab import Lab
from page import Claim, Page, gain, interval, span


def report(lab: Lab, page: Page) -> None:
    distances = lab.run("separation-distances")
    curves = lab.run("separation-fer", quick="--errors 50")
    schemes = lab.run("separation", quick="--precision 0.12")
    sizes = lab.run("rotation-dimensions", quick="--errors 10 --precision 0.06")
    claims = []
    for dimensions in (2, 4):
        own, standard = (distances.where(dimensions=dimensions, separation=name) for name in ("row-column", "dvbt2"))
        ideal = own[0]["symbols"] // dimensions
        within = {row["distance_cells"]: row["vectors_within"] for row in own}
        others = own[0]["vectors"] - within[ideal] + within[ideal - 2]
        close = max(row["vectors_within"] for row in standard if row["distance_cells"] < ideal / 10)
        claims += [
            Claim(
                f"Row-column distances in {dimensions}D",
                f"{ideal - 1} or {ideal} cells, but for one vector",
                f"at any other distance: {others} of {own[0]['vectors']}",
                others <= 1,
            ),
            Claim(
                f"DVB-T2's permutation in {dimensions}D",
                "leaves some components close (taken as under a tenth of that)",
                f"median {standard[0]['median_cells']}; that close: {close} of {standard[0]['vectors']}",
                close > 0,
            ),
        ]
    for case in ("Doppler", "2 frames, 2D", "4 frames, 2D", "4 frames, 4D"):
        claims.append(
            gain(
                f"Row-column against DVB-T2: {case}",
                *(schemes.one(label=f"{case}, {name}") for name in ("DVB-T2", "row-column")),
            )
        )
    for row in sizes.where(dimensions=2, erasure=0.15):
        saved = row["threshold_db"] - sizes.one(modcod=row["modcod"], dimensions=4, erasure=0.15)["threshold_db"]
        claims.append(Claim(f"4D against 2D: {row['modcod']}, 15% erased", "no figure", f"gains {span([saved])}", None))
    page.heading("Component separation (ES 2 750 847)")
    page.paragraph(
        "The patent gives index tables, which the tests check, and no error rates. Gains are in Es/N0 on "
        "Rayleigh fading, and count if the 95% intervals do not overlap. Over four frames in 2D, row-column "
        "always pairs the same two frames, while DVB-T2's permutation mixes all four."
    )
    page.claims(claims)
    page.figures(lab.plot("separation-distances", "spacing", distances), lab.plot("separation-fer", "fer", curves))
    page.table(["QPSK 3/4, short frame", "Es/N0 at FER 0.05"], ([row["label"], interval(row)] for row in schemes.rows))
    page.table(
        ["Es/N0 at FER 1e-2", "erased", "plain", "2D", "4D", "8D"],
        (
            [
                plain["modcod"],
                f"{plain['erasure']:.0%}",
                *map(interval, sizes.where(modcod=plain["modcod"], erasure=plain["erasure"])),
            ]
            for plain in sizes.where(rotation="off")
        ),
    )
