"""Runs the studies of configs/patents, reads their results and draws them, all through the bicmlab command."""

import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
RESULTS = Path("results/patents")  # from ROOT, so that the stored settings name no folder of this machine
FIGURES = ROOT / "plots" / "patents"

Row = dict[str, Any]


@dataclass
class Table:
    path: Path
    rows: list[Row]

    def where(self, **wanted: Any) -> list[Row]:
        return [row for row in self.rows if all(row[column] == value for column, value in wanted.items())]

    def one(self, **wanted: Any) -> Row:
        (row,) = self.where(**wanted)
        return row

    def number(self, row: Row) -> int:
        """The row's place, as `--row` and FILE.h5:ROW count it."""
        return self.rows.index(row) + 1


@dataclass
class Lab:
    bicmlab: str
    is_quick: bool
    flags: list[str]  # for every study

    def call(self, *arguments: Any) -> str:
        with subprocess.Popen(
            [self.bicmlab, *map(str, arguments)], stdout=subprocess.PIPE, text=True, cwd=ROOT
        ) as child:
            try:
                text = child.communicate()[0]
            except KeyboardInterrupt:
                child.communicate()  # it has the signal too, and is saving
                raise
        if child.returncode != 0:
            sys.exit(child.returncode if child.returncode > 0 else 128 - child.returncode)
        return text

    def run(self, study: str, *flags: Any, quick: str = "", name: str = "") -> Table:
        """`quick` may only ask for fewer points or errors, so that the full run continues the quick one."""
        path = RESULTS / f"{name or study}.h5"
        print(path.stem, file=sys.stderr)
        resume = [] if "--overwrite" in self.flags else ["--resume"]
        text = self.call(
            "run",
            f"configs/patents/{study}.yaml",
            "--out",
            path,
            "--plots",
            "none",
            "--format",
            "json",
            *resume,
            *self.flags,
            *flags,
            *(quick.split() if self.is_quick else []),
        )
        return Table(path, json.loads(text))

    def plot(self, name: str, kind: str, *tables: Table, title: str = "", row: int = 0) -> str:
        """Returns the name of the figure's file."""
        self.call(
            "plot",
            *(table.path for table in tables),
            "--figure",
            kind,
            "--out",
            FIGURES / f"{name}.png",
            *(["--title", title] if title else []),
            *(["--row", row] if row else []),
        )
        return f"{name}.png"

    def points(self, name: str, *flags: Any) -> list[complex]:
        """A constellation, in label order."""
        lines = self.call("constellation", name, *flags).splitlines()[1:]
        return [complex(*map(float, line.split(",")[1:])) for line in lines]

    def points_of(self, table: Table, row: Row) -> list[complex]:
        return self.points(f"{table.path}:{table.number(row)}")
