"""patents.py BICMLAB [--quick] [--publish] [--overwrite] [--threads N]: the gallery of the five patents."""

import argparse
import shutil
import sys

import apsk
import cross
import nuc
import rotation
import separation
from lab import FIGURES, RESULTS, ROOT, Lab
from page import Page

INTRODUCTION = """`./run_sweep.sh patents{flag}` writes this page from the studies in `configs/patents/`. Each
verdict is computed from their results, with the tolerance that its row states.
The techniques may be under patent."""


def publish() -> None:
    """Replaces docs/gallery by the report, its figures and the results."""
    target = ROOT / "docs" / "gallery"
    shutil.rmtree(target, ignore_errors=True)
    shutil.copytree(FIGURES, target)
    shutil.copytree(ROOT / RESULTS, target / "results", ignore=shutil.ignore_patterns("*.lock", "*.part"))


def main() -> None:
    parser = argparse.ArgumentParser(prog="run_sweep.sh patents", description="Reproduces the five patents.")
    parser.add_argument("bicmlab", help=argparse.SUPPRESS)
    parser.add_argument("--quick", action="store_true", help="fewer errors and SNRs; the full run continues from these")
    parser.add_argument("--publish", action="store_true", help="copy the outcome to docs/gallery")
    parser.add_argument("--overwrite", action="store_true", help="start afresh")
    parser.add_argument("--threads", metavar="N")
    given = parser.parse_args()
    flags = ["--overwrite"] * given.overwrite + ["--threads", given.threads] * bool(given.threads)
    lab, page = Lab(given.bicmlab, given.quick, flags), Page()
    for system in (nuc, apsk, rotation, separation, cross):
        system.report(lab, page)
    text = page.text("The five patents, reproduced", INTRODUCTION.format(flag=" --quick" * given.quick))
    (FIGURES / "README.md").write_text(text, encoding="utf-8")
    print(f"wrote {FIGURES / 'README.md'}", file=sys.stderr)
    if given.publish:
        publish()


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit(130)
