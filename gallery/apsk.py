"""APSK with an irregular ring: ES 2 629 907."""

from lab import Lab, Row, Table
from page import Claim, Page, gain, span

OWN = "4+8+4+16APSK"
RATIOS = ("2.6, 2.99, 5.6", "2.6, 2.86, 5.6", "2.8, 3.08, 5.6")
CODES = {9: "dvbs2-normal-5_6", 10: "dvbs2x-normal-140_180"}


def excess(table: Table, other: str, column: str, **wanted: str) -> list[float]:
    """Row by row, the other constellation's value less that of the patent's."""
    return [
        theirs[column] - own[column]
        for theirs, own in zip(table.where(label=other, **wanted), table.where(label=OWN, **wanted), strict=True)
    ]


def capacities(lab: Lab, page: Page) -> None:
    mean, peak, needs = (lab.run(f"apsk-{name}") for name in ("figure-6", "figure-7", "rates"))
    over_a, over_b = (excess(needs, other, "esn0_db") for other in "AB")
    lead = [-behind for behind in excess(peak, "A", "bicm")]
    at_15 = {label: peak.one(label=label, peak_snr_db=15)["bicm"] for label in (OWN, "A", "B")}
    page.claims(
        [
            Claim(
                "Figure 6: mean SNR saved against A, 2 to 4.3 bit (to 0.05 dB)",
                "0.1 to 0.5 dB",
                span(over_a),
                0.05 <= min(over_a) and max(over_a) < 0.55,
            ),
            Claim(
                "Figure 6: the same against B (to 0.15 dB)",
                "about 0.5 dB",
                span(over_b),
                all(abs(saved - 0.5) < 0.15 for saved in over_b),
            ),
            Claim(
                "Figure 7: capacity at a peak SNR of 15 dB",
                f"B, then {OWN}, then A",
                ", ".join(f"{label} {bicm:.3f}" for label, bicm in at_15.items()),
                at_15["B"] > at_15[OWN] > at_15["A"],
            ),
            Claim(
                "Figure 7: capacity over A's, at peak SNRs of 9 to 21 dB",
                "keeps an advantage",
                span(lead, "bit", 3),
                min(lead) > 0,
            ),
        ]
    )
    page.figures(
        *(
            lab.plot(
                f"apsk-points-{n}", "constellation", mean, title=label, row=mean.number(mean.where(label=label)[0])
            )
            for n, label in enumerate((OWN, "A", "B"), 1)
        )
    )
    page.figures(lab.plot("apsk-figure-6", "gap", mean), lab.plot("apsk-figure-7", "capacity", peak))


def waterfall(lab: Lab, figure: int, designs: Table, row: Row) -> Table:
    start = round(20 * row["threshold_db"]) / 20 - 0.25
    return lab.run(
        "apsk-waterfall",
        "--code",
        CODES[figure],
        "--constellation",
        f"{designs.path}:{designs.number(row)}",
        "--interleaver",
        row["column_order"],
        "--ibo",
        row["ibo_db"],
        "--label",
        row["label"],
        "--csat-n",
        f"{start:.2f}:0.05:{start + 0.5:.2f}",
        quick="--errors 20 --max-frames 1000 --stop-below 0.01",
        name=f"apsk-figure-{figure}-curve-{designs.number(row)}",
    )


def limiter(lab: Lab, page: Page) -> None:
    law = lab.run("apsk-figure-8")
    hard, soft = (law.one(ibo_db=ibo)["obo_db"] for ibo in (-20, 10))
    claims = [
        Claim(
            "Figure 8: the limiter",
            "linear up to saturation, then constant",
            f"output back-off {soft:.2f} dB at an input back-off of 10, and {hard:.2f} at -20",
            abs(soft - 10) < 0.05 and abs(hard) < 0.05,
        )
    ]
    figures = [lab.plot("apsk-figure-8", "amplifier", law)]
    for figure, rate in ((9, "5/6"), (10, "7/9")):
        designs = lab.run(f"apsk-figure-{figure}", quick="--errors 20")
        own = designs.one(label=OWN)
        for other in (designs.one(label=label) for label in "AB"):
            claims.append(gain(f"Figure {figure}: rate {rate} on the limiter, against {other['label']}", other, own))
        figures.append(
            lab.plot(
                f"apsk-figure-{figure}",
                "fer",
                *(waterfall(lab, figure, designs, row) for row in designs.rows),
                title=f"Figure {figure}: rate {rate} on the hard limiter",
            )
        )
    given, found = (
        lab.run(f"apsk-{name}", quick="--errors 5 --precision 0.02") for name in ("thresholds", "ring-ratios")
    )
    rare = lab.run("apsk-thresholds-rare", quick="--max-frames 500")
    for ratios, theirs, deep, ours in zip(RATIOS, given.rows, rare.rows, found.rows, strict=True):
        loss = theirs["threshold_db"] - ours["threshold_db"]
        claims += [
            Claim(
                f"Csat/N of {theirs['modcod']} (to 0.25 dB)",
                f"{theirs['reference_db']:.2f} dB",
                f"{theirs['threshold_db']:.2f} dB at FER 1e-3; {deep['threshold_db']:.2f} dB at 1e-5, estimated",
                max(abs(theirs["difference_db"]), abs(deep["difference_db"])) < 0.25,
            ),
            Claim(
                "Its ring ratios are the best (to 0.05 dB)",
                ratios,
                ", ".join(f"{float(ratio):.2f}" for ratio in ours["parameters"].split()[1:])
                + f", which gain {span([loss])}",
                abs(loss) < 0.05,
            ),
        ]
    page.claims(claims)
    page.figures(figures[0])
    page.figures(*figures[1:])


def jitter(lab: Lab, page: Page) -> None:
    tables = {figure: lab.run(f"apsk-figure-{figure}") for figure in (11, 12)}
    claims = []
    for figure, axis, last in ((11, "esn0_db", 16), (12, "peak_snr_db", 19)):
        own, b = (tables[figure].where(label=f"{label}, optimal") for label in (OWN, "B"))
        ratios = {ours[axis]: theirs["variance_rad2"] / ours["variance_rad2"] for ours, theirs in zip(own, b)}
        working = [ratio for snr, ratio in ratios.items() if last - 4 <= snr <= last]
        claims.append(
            Claim(
                f"Figure {figure}: B's jitter over that of {OWN}, {last - 4} to {last} dB, optimal detector",
                "substantially higher (taken as over 1.5 times throughout)",
                f"{span(working, 'times')}; at {max(ratios):g} dB, {ratios[max(ratios)]:.2f} times",
                min(working) > 1.5,
            )
        )
    optimal, simple = (
        tables[11].one(label=f"{OWN}, {detector}", esn0_db=14)["variance_rad2"]
        for detector in ("optimal", "viterbi-viterbi")
    )
    loop = lab.run("apsk-jitter", quick="--esn0 14").one(
        constellation="dvbs2x/32apsk-32/45", detector="optimal", esn0_db=14
    )
    factor = loop["simulated_rad2"] * loop["information"] / 1e-4
    page.claims(
        [
            *claims,
            Claim(
                "Viterbi-Viterbi against the optimal detector at 14 dB",
                "loses a little (taken as under 1.5 times)",
                f"{simple / optimal:.2f} times the variance",
                simple < 1.5 * optimal,
            ),
            Claim("Viterbi-Viterbi on B", "much worse", "our B has no evenly spaced outer ring", None),
            Claim(
                "The variance of the optimal loop",
                "B_L T / J",
                f"{factor:.2f} B_L T / J, in a simulated loop",
                abs(factor - 1) < 0.1,
            ),
        ]
    )
    page.figures(*(lab.plot(f"apsk-figure-{figure}", "jitter", table) for figure, table in tables.items()))


def report(lab: Lab, page: Page) -> None:
    lab.run("apsk-b")
    page.heading("APSK with an irregular ring (ES 2 629 907)")
    page.paragraph(
        "A is DVB-S2's 32APSK. The points of B, by Kayhan and Montorsi, are not at hand: ours is regenerated "
        "by their criterion, and may differ from theirs. The patent's drawings are not at hand either, so "
        "the claims are those of its text. Thresholds are at FER 1e-2 unless stated. "
        "Figure 6 is drawn as the gap to the Shannon limit."
    )
    capacities(lab, page)
    limiter(lab, page)
    jitter(lab, page)
