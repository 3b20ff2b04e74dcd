"""Install a wheel, an sdist or a git URL in a clean environment, and use it as a newcomer would.

python tests/try_install.py dist/middlelevels-*.whl
"""

import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

PROGRAM = """
from importlib.resources import files
import sys, sysconfig
import middlelevels as ml

cycle = ml.Cycle(9, shift=2)
assert cycle.flips().take(500).tolist() == list(ml.reference.flips(9, 2))[:500]
assert list(cycle.subsets())[77] == tuple(cycle.subsets().take(78)[-1])
assert ml.validate(cycle).shift == 2
assert cycle.index(cycle[100_000]) == 100_000
assert ml.Cycle(24).index(ml.Cycle(24)[10**13]) == 10**13
assert list(cycle[9::-1]) == list(cycle[:10])[::-1]
splits = ml.Splits("abcd")
assert splits[splits.sums([1, 2, 4, 8]).argmin()] == (("a", "b"), ("c", "d"))
assert not (sysconfig.get_config_var("Py_GIL_DISABLED") and sys._is_gil_enabled())
assert "<table>" in cycle._repr_html_()
assert (files("middlelevels") / "py.typed").is_file()
assert (files("middlelevels") / "_native" / "__init__.pyi").is_file()
try:
    ml.reference.gluing_graph(4)
except ImportError as error:
    assert 'pip install "middlelevels[graphs]"' in str(error)
else:
    raise AssertionError("NetworkX is not optional")
"""


def main(source):
    with tempfile.TemporaryDirectory() as folder:
        venv.create(folder, with_pip=True)
        scripts = Path(folder, "Scripts" if os.name == "nt" else "bin")

        def run(program, *words, status=0):
            done = subprocess.run(
                [scripts / program, *words], cwd=folder, capture_output=True, text=True
            )
            assert done.returncode == status, done.stdout + done.stderr
            return done.stdout + done.stderr

        run("pip", "install", source if "://" in source else Path(source).resolve())
        run("python", "-c", PROGRAM)
        assert run("middlelevels", "generate", "2").split()[:2] == ["100011", "000111"]
        run("middlelevels", "generate", "8", "-o", "listing.txt")
        run("middlelevels", "validate", "listing.txt")
        run("middlelevels", "certify", "12")
        for extra, words in [
            ("plot", ["draw", "4", "-o", "wheel.png"]),
            ("dask", ["certify", "4", "--scheduler", "127.0.0.1:8786"]),
        ]:
            assert f'pip install "middlelevels[{extra}]"' in run("middlelevels", *words, status=2)
    print(f"{source} installs and works")


if __name__ == "__main__":
    main(*sys.argv[1:])
