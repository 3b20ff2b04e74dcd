import subprocess
import sys

import pytest

from middlelevels.cli import main

MAGIC = {"png": b"\x89PNG", "svg": b"<?xml", "PDF": b"%PDF"}


@pytest.mark.parametrize("suffix", MAGIC)
def test_the_suffix_picks_the_format(tmp_path, capsys, suffix):
    file = tmp_path / f"wheel.{suffix}"
    assert main(["draw", "2", "-o", str(file)]) == 0
    assert file.read_bytes().startswith(MAGIC[suffix]) and capsys.readouterr().out == ""


@pytest.mark.parametrize(
    "kind, title",
    [
        ("wheel", "each sector is a block"),
        ("blocks", "the row above plus 2"),
        ("factor", "The cycle factor"),
        ("gluing", "x = 00110011"),
        ("gluing --pair 01010011", "y = 01010101"),
        ("factor --pair 01010011 --pair 00110011", "λ = 5"),
        ("tree", "The nesting-free tree, n = 4"),
        ("castling", "Castling, n = 4"),
    ],
)
def test_each_kind_is_drawn(tmp_path, kind, title):
    file = tmp_path / "picture.svg"
    assert main(["draw", "4", "--shift", "2", "--kind", *kind.split(), "-o", str(file)]) == 0
    assert title in file.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "words, name, cause",
    [
        ("7", "old.png", "too large"),
        ("0", "old.png", "too small"),
        ("3 --kind tree", "old.png", "from 4 to 8"),
        ("3 --kind gluing", "old.png", "from 4 to 8"),
        ("4 --pair 00110011", "old.png", "not for wheel"),
        ("5 --kind gluing --pair 00110011", "old.png", "has 10 bits"),
        ("4 --kind gluing --pair 00110101", "old.png", "does not end in 011"),
        ("4 --kind factor --pair 0011001x", "old.png", "has 'x'"),
        ("4 --kind gluing --pair 00110011 --pair 01010011", "old.png", "takes one --pair"),
        ("4 --shift 3", "old.png", "valid shifts"),
        ("2", "new.gif", ".png, .svg or .pdf"),
        ("2", "missing/new.png", "No such file"),
    ],
)
def test_a_refusal_names_its_cause_and_leaves_the_files_alone(tmp_path, capsys, words, name, cause):
    old = tmp_path / "old.png"
    old.write_text("old")
    assert main(["draw", *words.split(), "-o", str(tmp_path / name)]) == 2
    assert cause in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == [old] and old.read_text() == "old"


@pytest.mark.parametrize("missing", ["matplotlib", "networkx"])
def test_a_missing_extra_is_named(tmp_path, missing):
    script = f"""import sys
sys.modules["{missing}"] = None
from middlelevels.cli import main
sys.exit(main(["draw", "2", "-o", "wheel.png"]))"""
    command = [sys.executable, "-c", script]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 2 and "Traceback" not in result.stderr
    assert 'pip install "middlelevels[plot]"' in result.stderr
