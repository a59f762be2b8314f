"""Non-uniform constellations: ES 2 807 077."""

from lab import Lab, Table
from page import Claim, Page, span

LEVELS_64 = (1, 2.2794, 4.6229, 7.5291)
POINTS_16 = {
    2: (0.5879 + 0.4053j, 1.0566 + 0.6114j),
    7: (0.4718 + 0.2606j, 1.2088 + 0.4984j),
    8.5: (0.5061 + 0.2474j, 1.2007 + 0.4909j),
}
QUICK = {16: "", 32: "", 64: "", 256: "--esn0 6:6:24", 1024: "--esn0 10:6:28"}


def written(points: list[complex]) -> str:
    return ", ".join(f"{point.real:.4f}+{point.imag:.4f}i" for point in points)


def regenerated(lab: Lab, tables: dict[int, Table]) -> list[Claim]:
    points = lab.points_of(tables[64], tables[64].one(family="nuc1d", esn0_db=11.5))
    levels = sorted({point.real for point in points if point.real > 0})
    levels = [level / levels[0] for level in levels]
    claims = [
        Claim(
            "1D, 64 points, 11.5 dB (to 0.001)",
            ", ".join(map(str, LEVELS_64)),
            ", ".join(f"{level:.4f}" for level in levels),
            len(levels) == 4 and all(abs(a - b) < 1e-3 for a, b in zip(levels, LEVELS_64)),
        )
    ]
    for snr, published in POINTS_16.items():
        points = lab.points_of(tables[16], tables[16].one(family="nuc2d", esn0_db=snr))
        wanted = [*published, *(complex(point.imag, point.real) for point in published)]
        nearest = [min(points, key=lambda ours: abs(ours - point)) for point in wanted]
        claims.append(
            Claim(
                f"2D, 16 points, {snr} dB (to 0.001)",
                written(wanted[:2]),
                written(nearest[:2]),
                all(abs(a - b) < 1e-3 for a, b in zip(nearest, wanted)),
            )
        )
    return claims


def gains(size: int, table: Table) -> list[Claim]:
    designs = table.where(family="nuc2d") if size != 32 else table.rows
    over_baseline = [row["gain_db"] for row in designs]
    claims = [
        Claim(
            f"2D against {'the usual cross' if size == 32 else 'uniform QAM'}, {size} points",
            "gains",
            span(over_baseline),
            min(over_baseline) > 0,
        )
    ]
    if size != 32:
        over_1d = [table.one(family="nuc1d", esn0_db=row["esn0_db"])["gap_db"] - row["gap_db"] for row in designs]
        claims.append(
            Claim(
                f"2D against 1D, {size} points", "gains", span(over_1d), min(over_1d) > -0.005 and max(over_1d) > 0.005
            )
        )
    return claims


def report(lab: Lab, page: Page) -> None:
    tables = {size: lab.run(f"nuc-{size}", quick=quick) for size, quick in QUICK.items()}
    described, claimed = (row["bicm"] for row in lab.run("nuc-quadrants").rows)
    page.heading("Non-uniform constellations (ES 2 807 077)")
    page.paragraph(
        "Every design starts from generic layouts. The patent gives no SNR for its last two sets of 16 "
        "points; 7 and 8.5 dB are where the optimiser finds them. Gains are the range over the SNRs below."
    )
    page.claims(
        [
            *regenerated(lab, tables),
            *(claim for size, table in tables.items() for claim in gains(size, table)),
            Claim(
                "The order of the last two quadrants",
                "the claims and the description differ",
                f"the claims' order carries {described - claimed:.2f} bit less at 7.5 dB",
                claimed > described - 1e-3,
            ),
            Claim("Figure 8", "its drawing is not at hand", "drawn as the gap to the Shannon limit", None),
        ]
    )
    page.figures(*(lab.plot(f"nuc-{size}-gap", "gap", tables[size]) for size in (16, 64)))
    page.figures(*(lab.plot(f"nuc-{size}-gap", "gap", tables[size]) for size in (256, 1024)))
    page.figures(
        *(
            lab.plot(
                f"nuc-{size}",
                "constellation",
                tables[size],
                title=f"{size} points",
                row=tables[size].number(tables[size].one(family="nuc2d", esn0_db=snr)),
            )
            for size, snr in ((16, 7), (64, 14), (1024, 22))
        )
    )
    page.paragraph(
        "BICM capacity of the 2D designs in bit per symbol, at each Es/N0 in dB. The points of row N are "
        "printed by: bicmlab constellation nuc-256.h5:N"
    )
    page.table(
        ["points", "Es/N0: capacity"],
        (
            [
                str(size),
                "; ".join(
                    f"{row['esn0_db']:g}: {row['bicm']:.4f}"
                    for row in sorted(table.rows, key=lambda row: float(row["esn0_db"]))
                    if row.get("family", "nuc2d") == "nuc2d"
                ),
            ]
            for size, table in tables.items()
        ),
    )
