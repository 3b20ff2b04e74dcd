"""The tour is stored with its outputs, so that a preview shows them. test_examples.py runs it."""

import re

import nbformat
from support import ROOT

TOUR = ROOT / "examples" / "tour.ipynb"


def test_the_tour_is_stored_as_one_clean_run_with_its_pictures():
    cells = [cell for cell in nbformat.read(TOUR, as_version=4).cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    for cell in cells:
        assert cell.outputs
        assert not any(
            out.output_type == "error" or "stderr" in out.values() for out in cell.outputs
        )
        pictures = sum("image/png" in out.get("data", {}) for out in cell.outputs)
        assert pictures == ("plot." in cell.source)
        assert not re.search(r"(?<![\w<])/\w+/|[A-Z]:\\", re.sub(r"[\w+/=]{200,}", "", str(cell)))
    assert TOUR.stat().st_size < 400_000
