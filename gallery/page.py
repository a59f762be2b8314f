"""The report, in Markdown. Whatever it is given stays text."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Optional

AGREES, DISAGREES, UNRESOLVED, UNCOMPARED = "agrees", "disagrees", "no gain resolved", "nothing to compare with"


class Claim(NamedTuple):
    subject: str
    published: str
    ours: str
    holds: Optional[bool]  # None where the patent's drawing or figure is not at hand
    is_resolved: bool = True

    def verdict(self) -> str:
        if self.holds is None:
            return UNCOMPARED
        return UNRESOLVED if not self.is_resolved else AGREES if self.holds else DISAGREES


def escape(text: str) -> str:
    """No markup, no end of a cell, and no line that starts a heading, a list or a rule."""
    text = re.sub(r"([\\`*_\[\]<>|&~$])", r"\\\1", " ".join(text.split()))
    return re.sub(r"^(\d+(?=[.)] ))?(#|=|[-+](?![\d.])|[.)](?= ))", r"\1\\\2", text)


def span(values: Iterable[float], unit: str = "dB", digits: int = 2) -> str:
    low, *_, high = (f"{round(value, digits) + 0.0:.{digits}f}" for value in sorted(2 * list(values)))
    return f"{low} {unit}" if low == high else f"{low} to {high} {unit}"


def interval(row: dict[str, float]) -> str:
    """A threshold, with the larger side of its 95% interval."""
    middle = row["threshold_db"]
    return f"{middle:.2f} ± {max(middle - row['low_db'], row['high_db'] - middle, 0.01):.2f} dB"


def gain(subject: str, before: dict[str, float], after: dict[str, float]) -> Claim:
    """That a threshold falls. It is resolved if the two 95% intervals do not overlap."""
    falls, rises = after["high_db"] < before["low_db"], after["low_db"] > before["high_db"]
    return Claim(subject, "gains", span([before["threshold_db"] - after["threshold_db"]]), falls, falls or rises)


@dataclass
class Page:
    blocks: list[str] = field(default_factory=list)
    verdicts: Counter[str] = field(default_factory=Counter)

    def heading(self, text: str) -> None:
        self.blocks.append(f"## {escape(text)}")

    def paragraph(self, text: str) -> None:
        self.blocks.append(escape(text))

    def figures(self, *names: str) -> None:
        width = 96 // min(len(names), 3) if len(names) > 1 else 70
        self.blocks.append("\n".join(f'<img src="{name}" width="{width}%" alt="{name[:-4]}">' for name in names))

    def table(self, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
        lines = ["| " + " | ".join(map(escape, row)) + " |" for row in [header, *rows]]
        lines.insert(1, "| --- " * len(header) + "|")
        self.blocks.append("\n".join(lines))

    def claims(self, claims: Sequence[Claim]) -> None:
        self.verdicts.update(claim.verdict() for claim in claims)
        self.table(["subject", "the patent", "ours", "verdict"], ([*claim[:3], claim.verdict()] for claim in claims))

    def text(self, title: str, introduction: str) -> str:
        tally = "; ".join(
            f"{verdict}: {self.verdicts[verdict]}" for verdict in (AGREES, DISAGREES, UNRESOLVED, UNCOMPARED)
        )
        return "\n\n".join([f"# {escape(title)}", introduction, f"Verdicts: {tally}.", *self.blocks]) + "\n"
