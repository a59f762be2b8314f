"""The report keeps users' text as text."""

import sys
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "gallery"))
from page import Claim, Page, escape, gain, span  # noqa: E402


class Text(unittest.TestCase):
    def test_markup_is_escaped(self):
        self.assertEqual(escape('=a_b, `c` "d" <e>|*f*\n# g'), '\\=a\\_b, \\`c\\` "d" \\<e\\>\\|\\*f\\* # g')
        self.assertEqual(escape("# a"), "\\# a")
        self.assertEqual(escape("1. a"), "1\\. a")
        self.assertEqual(escape("-0.5 dB"), "-0.5 dB")

    def test_a_label_cannot_add_a_cell_and_verdicts_follow_the_results(self):
        page = Page()
        page.claims([Claim("a|b", "1", "1", True), Claim("c", "1", "2", False), Claim("d", "", "2", None)])
        text = page.text("T", "")
        self.assertIn("| a\\|b | 1 | 1 | agrees |\n| c | 1 | 2 | disagrees |", text)
        self.assertIn("agrees: 1; disagrees: 1; no gain resolved: 0; nothing to compare with: 1", text)

    def test_a_gain_counts_only_beyond_its_intervals(self):
        def at(threshold):
            return {"threshold_db": threshold, "low_db": threshold - 0.1, "high_db": threshold + 0.1}

        verdicts = [gain("", at(5), at(after)).verdict() for after in (4.7, 4.9, 5.3)]
        self.assertEqual(verdicts, ["agrees", "no gain resolved", "disagrees"])

    def test_spans(self):
        self.assertEqual(span([0.304, -0.001, 0.1]), "0.00 to 0.30 dB")
        self.assertEqual(span([1]), "1.00 dB")


unittest.main()
