"""Run the Python suite on the interpreter that runs this script, against an installed wheel.

Each kind of interpreter gets a venv and a Cargo folder of its own, which later runs use again.
Arguments that are not listed here go to pytest.
"""

import argparse
import os
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
from itertools import chain
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
GROUPS = PYPROJECT["dependency-groups"]
FREE_THREADED = bool(sysconfig.get_config_var("Py_GIL_DISABLED"))
#: uv's status if no versions fit. Other failures, such as those of the network, have another.
NO_SOLUTION = 1


class Environment:
    """A venv, and beside it what is built for it."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        home = folder / "venv"
        self.scripts = home / ("Scripts" if os.name == "nt" else "bin")
        self.variables = os.environ | {
            "CARGO_TARGET_DIR": str(folder / "cargo"),
            "PATH": f"{self.scripts}{os.pathsep}{os.environ['PATH']}",
            "PYO3_PYTHON": str(self.scripts / ("python.exe" if os.name == "nt" else "python")),
            "VIRTUAL_ENV": str(home),
        }
        # It could put the checkout in the place of the wheel.
        self.variables.pop("PYTHONPATH", None)
        if not shutil.which("uv", path=self.scripts):
            venv.create(home, clear=True, symlinks=os.name != "nt", with_pip=True)
            self.run("python", "-m", "pip", "install", "--quiet", "uv")

    def run(self, program: str, *words: str | Path) -> None:
        subprocess.run([self.scripts / program, *words], cwd=ROOT, env=self.variables, check=True)

    def install(self, *words: str | Path) -> None:
        self.run("uv", "pip", "install", "--quiet", "--only-binary", ":all:", *words)

    def can_install(self, requirements: list[str]) -> bool:
        try:
            # A second --quiet keeps back pages of reasons.
            self.install("--dry-run", "--quiet", *requirements)
        except subprocess.CalledProcessError as error:
            if error.returncode != NO_SOLUTION:
                raise
            return False
        return True


def lowest_versions() -> list[str]:
    """All that users install or build with, each held to its lower bound."""
    project = PYPROJECT["project"]
    requirements = {
        *PYPROJECT["build-system"]["requires"],
        *project["dependencies"],
        *chain.from_iterable(project["optional-dependencies"].values()),
    }
    if unbounded := [requirement for requirement in requirements if ">=" not in requirement]:
        sys.exit(f"pyproject.toml gives no lowest version of {', '.join(unbounded)}")
    return sorted(requirement.replace(">=", "==", 1) for requirement in requirements)


def install_packages(environment: Environment, pins: list[str]) -> list[str]:
    """Install what the tests use, and return the packages that have no fitting wheels."""
    wanted, missing = [*pins, *PYPROJECT["project"]["dependencies"], *GROUPS["test"]], []
    environment.install(*wanted)
    for package in GROUPS["test-if-available"]:
        (wanted if environment.can_install([*wanted, package]) else missing).append(package)
    environment.install(*wanted)
    return missing


def install_project(environment: Environment, profile: str) -> None:
    wheels = environment.folder / "wheels"
    shutil.rmtree(wheels, ignore_errors=True)
    options = ["--locked", "--profile", profile, "--auditwheel", "skip", "--out", wheels]
    python = environment.variables["PYO3_PYTHON"]
    environment.run("maturin", "build", *options, "--interpreter", python)
    environment.install("--reinstall", "--no-deps", *wheels.glob("*.whl"))


def keep_the_gil_off(environment: Environment) -> None:
    """Importing python-sat would turn it on for all later tests. Our own import must not."""
    environment.variables.pop("PYTHON_GIL", None)
    environment.run("python", "-W", "error::RuntimeWarning", "-c", "import middlelevels")
    environment.variables["PYTHON_GIL"] = "0"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--runs", type=Path, default=ROOT / "target" / "runs", help="their folder")
    parser.add_argument("--profile", default="release", help="Cargo's profile")
    parser.add_argument("--lowest", action="store_true", help="use the lowest versions allowed")
    parser.add_argument("--prepare", action="store_true", help="only install the other packages")
    arguments, for_pytest = parser.parse_known_args()

    name = sysconfig.get_python_version()
    name += "t" if FREE_THREADED else ""
    name += "-lowest" if arguments.lowest else ""
    environment = Environment(arguments.runs.resolve() / name)
    pins = [*lowest_versions(), *GROUPS["test-lowest"]] if arguments.lowest else []
    missing = install_packages(environment, pins)
    print(f"Packages missing on {name}: {', '.join(missing) or 'none'}", flush=True)
    if arguments.prepare:
        return

    install_project(environment, arguments.profile)
    if FREE_THREADED:
        keep_the_gil_off(environment)
    options = ["-q", "-n", "auto", "--maxprocesses", "4", "--dist", "loadfile"]
    options += ["--skip-missing"] if missing else []
    # The docstrings are those of the wheel, as the checkout has no extension for this interpreter.
    options += ["--pyargs", "-o", "testpaths=tests middlelevels"]
    environment.run("python", "-m", "pytest", *options, *for_pytest)


if __name__ == "__main__":
    try:
        main()
    except subprocess.CalledProcessError as failure:
        sys.exit(failure.returncode)
