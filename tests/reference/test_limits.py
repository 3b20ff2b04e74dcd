"""The limits that docs/construction.md gives are those of the code."""

import re

import pytest
from support import ROOT

from middlelevels import reference as ref

PAGE = (ROOT / "docs" / "construction.md").read_text("utf-8")
LIMITS = {
    name: int(most.replace(",", ""))
    for most, names in re.findall(r"^\| ([\d,]+) \| (`.*)", PAGE, re.M)
    for name in re.findall(r"`(\w+)`", names)
}
ARGUMENTS = {
    "rootings plane_tree active_subtrees choose_pair chosen_leaf": lambda n: ["01" * n],
    "is_glued": lambda n: ["01" * (n - 2) + "0011"],
    "neighbours periodic_path next_flip": lambda n: ["0" + "01" * n],
    "castle": lambda n: [(0,) * (n - 1)],
    "glue": lambda n: [n, []],
}


def test_the_table_is_found():
    assert set(LIMITS.values()) == {9, 11, 12, 1000, 2000, 10_000, 100_000}


@pytest.mark.parametrize("name", LIMITS)
def test_a_function_refuses_the_first_n_past_its_limit(name):
    make = next((make for names, make in ARGUMENTS.items() if name in names.split()), lambda n: [n])
    with pytest.raises(ValueError, match=f"the limit here is n = {LIMITS[name]}$"):
        getattr(ref, name)(*make(LIMITS[name] + 1))
