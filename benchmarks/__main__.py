"""python -m benchmarks [NAME ...] [--scale FRACTION]

Runs every module here that has `run(folder, scale)`, or the named ones. `folder` is scratch space,
and `scale` shrinks the data for a quick look; the targets hold for a scale of 1.
"""

import argparse
import compileall
import importlib
import pkgutil
import platform
import tempfile
from pathlib import Path

from locostd.workers import usable_cores

HERE = Path(__file__).parent


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--scale", type=float, default=1.0)
    arguments = parser.parse_args()
    present = [found.name for found in pkgutil.iter_modules([str(HERE)]) if found.name[0] != "_"]
    if unknown := set(arguments.names) - set(present):
        parser.error(f"no benchmark {', '.join(sorted(unknown))}; there are {', '.join(present)}")

    for package in ("locostd", "converters", "schemas"):
        compileall.compile_dir(HERE.parent / package, quiet=1)
    print(f"{platform.platform()}, {usable_cores()} cores, Python {platform.python_version()}")
    for name in arguments.names or present:
        module = importlib.import_module(f"benchmarks.{name}")
        if hasattr(module, "run"):
            print(f"\n{name}: {(module.__doc__ or '').splitlines()[0]}", flush=True)
            with tempfile.TemporaryDirectory(prefix="locostd-benchmark-") as folder:
                module.run(Path(folder), arguments.scale)


main()
