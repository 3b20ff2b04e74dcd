import ast
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from middlelevels import reference as ref

PAIR = ("00110011", "00110101")
PATH = ref.PeriodicPath("00011", [1, 5, 3, 1])
ON_WORDS = """split subtrees rotate parents rootings period potentials potential centroids
    plane_tree active_subtrees leaves is_pullable is_pushable pull push choose_pair is_glued neck
    chosen_leaf"""
ON_VERTICES = """is_lower neighbours sigma frame necklace mirror fold f f_inverse periodic_path
    next_flip"""
ON_GERMS = "tight parent_germ rank castle"
ON_NECKS = "neck_word uncastle tight_neck"
ON_SIZES = """catalan dyck_words star dumbbell plane_trees cycle_factor gluing_pairs spanning_pairs
    tau1 tau2 switches knuth_path flips germs middle_levels_graph necklace_graph dihedral_graph
    gluing_graph spanning_tree germ_tree"""
BAD = {
    ON_WORDS: [
        ("0110", ValueError, "the 1 at position 3 closes no 0"),
        ("00011", ValueError, "the 0 at position 1 is never closed"),
        ("0a11", ValueError, "has 'a'"),
        (11, TypeError, "must be a string"),
    ],
    ON_VERTICES: [
        ("0011", ValueError, "has 4"),
        ("", ValueError, "has 0"),
        ("00001", ValueError, "2 or 3 ones"),
        ("00 11", ValueError, "has ' '"),
        ([0, 0, 1], TypeError, "must be a string"),
    ],
    ON_GERMS: [
        ((2, 0), ValueError, "index 0 must be from 0 to 1, not 2"),
        ((1, 3), ValueError, "index 1 must be from 0 to 2, not 3"),
        ((1, -1), ValueError, "not -1"),
        ("13", ValueError, "index 1 must be from 0 to 2, not 3"),
        ("1,2", ValueError, "one digit for each entry, but '1,2' has ','"),
        ("1²", ValueError, "has '²'"),
        (b"12", TypeError, "sequence of integers"),
        (12, TypeError, "sequence of integers"),
        ((1.0,), TypeError, "must be an integer"),
    ],
    ON_NECKS: [
        ((), ValueError, "not a neck"),
        ((1, 1, 1), ValueError, "not a neck"),
        ((0, 1, 2, 1), ValueError, "not a neck"),
        ((0, 1, 2, 1, 2), ValueError, "not a neck"),
        ((0, 1, 1, 2, 2), ValueError, "breadth first"),
        ("01122", ValueError, "breadth first"),
        ("0 1 1", ValueError, "has ' '"),
        (11, TypeError, "sequence of integers"),
    ],
    ON_SIZES: [
        (-1, ValueError, "at least"),
        (10**9, ValueError, "too big"),
        (5.0, TypeError, "must be an integer"),
        (True, TypeError, "must be an integer"),
    ],
}


@pytest.mark.parametrize("names", BAD, ids=["words", "vertices", "germs", "necks", "sizes"])
def test_malformed_input_is_refused_at_the_call(names):
    for name in names.split():
        for value, error, cause in BAD[names]:
            with pytest.raises(error, match=cause):
                getattr(ref, name)(value)


@pytest.mark.parametrize(
    "function, arguments, error, cause",
    [
        (ref.glue, (13, []), ValueError, "limit here is n = 12"),
        (ref.glue, (5, [PAIR]), ValueError, "has 4 edges, but n is 5"),
        (ref.glue, (4, [PAIR[::-1]]), ValueError, "does not end in 011"),
        (ref.glue, (4, [(PAIR[0], "01010101")]), ValueError, "pull.x. is '00110101'"),
        (ref.glue, (4, [("00101011", "00101101")]), ValueError, "star"),
        (ref.glue, (3, [("010011", "010101")]), ValueError, "at least 4 edges"),
        (ref.glue, (4, PAIR), TypeError, "two Dyck words"),
        (ref.glue, (4, None), TypeError, "iterable of gluing pairs"),
        (ref.nested, (PAIR, ref.gluing_pairs(5)[0]), ValueError, "has 5 edges"),
        (ref.spanning_tree, (3,), ValueError, "at least 4"),
        (ref.spanning_tree, (4, "best"), ValueError, "'nesting-free' or 'simple'"),
        (ref.choose_pair, ("0011",), ValueError, "at least 4"),
        (ref.push, ("0011",), ValueError, "does not end in 101"),
        (ref.split, ("",), ValueError, "empty word"),
        (ref.dumbbell, (6,), ValueError, "odd number"),
        (ref.is_thin, ("0011", 1), ValueError, "not a leaf"),
        (ref.rootings, ("0011", 3), ValueError, "from 0 to 2"),
        (ref.flip, ("00011", 4), ValueError, "leaves the middle levels"),
        (ref.flip, ("00011", 0), ValueError, "from 1 to 5"),
        (ref.flips, (4, 3), ValueError, "coprime to 2n.1 = 9"),
        (ref.flips, (2, 1, "0011"), ValueError, "vertex of 5 bits"),
        (ref.flips, (2, 1, "000011"), ValueError, "with 3 ones"),
        (ref.flips, (2, 1, "00001"), ValueError, "2 or 3 ones"),
        (ref.next_flip, ("00011", 5), ValueError, "coprime"),
        (ref.PeriodicPath, ("00011", []), ValueError, "needs some flips"),
        (ref.PeriodicPath, ("00011", [1, 5]), ValueError, "no rotation"),
        (ref.PeriodicPath, ("00011", [1, 1, 1, 5]), ValueError, "twice"),
        (PATH.scaled, (5,), ValueError, "coprime"),
        (ref.glue(4, [PAIR])[0].with_shift, (1,), ValueError, "λ must be coprime"),
        (ref.Switch, ("00011", 1, 2), ValueError, "no switch"),
        (ref.Switch, ("00011", 1, 1), ValueError, "no switch"),
        (ref.Switch, ("00111", 3, 5), ValueError, "lower vertex"),
        (ref.tau1(3).apply, (PATH,), ValueError, "has 7 bits"),
        (ref.tau, (4, 5), ValueError, "from 1 to 4"),
        (ref.tau, (4, 3, "11"), ValueError, "1 zeros and 1 ones"),
        (ref.choose_switches, (4, 3, (1, 0)), ValueError, "each 1 or -1"),
        (ref.parent_germ, ((0, 0),), ValueError, "root"),
        (ref.pad, ((1, 0), 2), ValueError, "at least 3"),
        (ref.unrank, (14, 4), ValueError, "below C_4 = 14"),
        (ref.unrank, (-1,), ValueError, "negative"),
    ],
)
def test_an_error_names_its_cause(function, arguments, error, cause):
    with pytest.raises(error, match=cause):
        function(*arguments)


def test_numpy_integers_serve_as_integers():
    assert list(ref.flips(np.int8(3), np.uint8(2))) == list(ref.flips(3, 2))
    assert ref.castle(np.array([1, 2], np.uint8)) == ref.castle((1, 2))
    assert ref.PeriodicPath("00011", np.array([1, 5, 3, 1], np.uint8)) == PATH
    assert PATH.rotated(np.uint8(255)) == PATH
    assert repr(ref.Switch("00011", np.uint8(1), np.uint8(3))) == repr(ref.tau1(2))


def test_the_reference_imports_only_itself_networkx_and_the_standard_library():
    imported = set()
    for file in Path(ref.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and node.level != 1:
                imported.add("." * node.level + (node.module or ""))
    assert {name.partition(".")[0] for name in imported} - sys.stdlib_module_names == {"networkx"}


def test_only_the_graphs_need_networkx():
    script = """import sys
sys.modules["networkx"] = None
from middlelevels import reference as ref
print(next(ref.flips(4)), len(ref.knuth_path(4)))
ref.gluing_graph(4)"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert result.stdout == "2 28\n"
    assert 'pip install "middlelevels[graphs]"' in result.stderr
