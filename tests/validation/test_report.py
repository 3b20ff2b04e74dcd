"""A report as text, in a notebook and in a pickle."""

import pickle
from pathlib import Path

import pytest

from middlelevels.validation import Fault, Report, validate

from .forms import check, lines
from .listings import cycle

PICKLE = Path(__file__).parent / "files" / "report-1.pickle"


def test_text():
    assert str(validate(cycle(2, 3))).splitlines() == [
        "valid: a Hamilton cycle of 20 steps at n = 2",
        "  Knuth's symmetry: shift 3",
        "  read as: combinations as strings of 6 bits",
    ]
    assert str(check("{1,4}\n{3,4}\n\n{1,4}\n")).splitlines() == [
        "not valid: no Hamilton cycle at n = 1",
        "  fault: repeat at index 2, line 4: {1, 4} stood before at index 0, line 1",
        "  read as: combinations as subsets of 1..4",
    ]


def test_html_keeps_text_as_text():
    report = Report(1, 0, False, None, False, Fault("short", 1, "<b>"), "<i>", ("<script>&",))
    html = report._repr_html_()
    assert all(text in html for text in ("&lt;b&gt;", "&lt;i&gt;", "&lt;script&gt;&amp;"))
    assert not any(tag in html for tag in ("<b>", "<i>", "<script>"))


def test_summaries_stay_short_for_any_n():
    report = check(lines(["01" * 1_000_001]))
    assert (report.n, len(report.fault.combination)) == (1_000_000, 2_000_002)
    assert "n = 1000000" in report._repr_html_()
    assert max(len(show(report)) for show in (str, repr, Report._repr_html_)) < 1000


def test_a_pickle_of_format_1_loads():
    fault = Fault("repeat", 2, "1001 stood before at index 0", 3, 0, 1, "1001")
    expected = Report(1, 1, False, None, False, fault, "combinations as strings of 4 bits")
    assert pickle.loads(PICKLE.read_bytes()) == expected
    assert pickle.loads(pickle.dumps(expected)) == expected


def test_a_pickle_of_a_later_format_is_refused():
    later = PICKLE.read_bytes().replace(b"(I1\n(d", b"(I2\n(d")
    with pytest.raises(ValueError, match="has format version 2"):
        pickle.loads(later)
