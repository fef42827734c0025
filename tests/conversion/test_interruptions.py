"""Real conversions that are killed, interrupted, out of disk space, or lose a worker."""

import os
import shutil
import signal
import subprocess
import sys
import threading
import time

import pytest

import locostd
from tests.cluster import dask_cluster
from tests.example_study import EXAMPLE_STUDY, contents

RECIPE = EXAMPLE_STUDY / "study.yaml"

pytestmark = pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals and limits")


@pytest.fixture(scope="module")
def serial(tmp_path_factory):
    out = tmp_path_factory.mktemp("serial") / "out"
    locostd.convert(RECIPE, out, jobs=0)
    return out


def convert_again(out, prelude):
    code = f"import os, signal, sys\n{prelude}\nfrom locostd.cli import main\nmain()"
    arguments = [
        "convert",
        RECIPE,
        "-o",
        out,
        "--overwrite",
        "--jobs",
        "0",
        "--set",
        "lowpass_hz=5",
    ]
    command = [sys.executable, "-c", code, *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=300)


def dataset_files(folder):
    return {name: data for name, data in contents(folder).items() if not name.startswith(".")}


@pytest.mark.parametrize(
    ("how", "on_opening"),
    [
        ("SIGKILL", "/phase"),
        ("SIGKILL", "staged/dataset_phase.parquet"),
        ("SIGKILL", "staged/locostd.json"),
        ("SIGINT", "staged/dataset_phase.parquet"),
    ],
)
def test_the_old_dataset_survives_and_the_next_run_recovers(serial, tmp_path, how, on_opening):
    out = shutil.copytree(serial, tmp_path / "out")
    done = convert_again(
        out,
        f"sys.addaudithook(lambda event, args: event == 'open' and str(args[0]).endswith("
        f"{on_opening!r}) and os.kill(os.getpid(), signal.{how}))",
    )
    assert done.returncode == {"SIGKILL": -signal.SIGKILL, "SIGINT": 130}[how]
    assert "Traceback" not in done.stderr
    assert dataset_files(out) == contents(serial)
    assert locostd.validate(out).findings == ()
    assert locostd.convert(RECIPE, out, jobs=0).ok
    assert contents(tmp_path) == {f"out/{name}": data for name, data in contents(serial).items()}


@pytest.mark.parametrize("room_bytes", [100_000, 1_500_000], ids=["in a trial", "in a table"])
def test_a_full_disk_leaves_the_old_dataset(serial, tmp_path, room_bytes):
    out = shutil.copytree(serial, tmp_path / "out")
    limit = f"import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({room_bytes},) * 2)"
    done = convert_again(out, limit)
    assert done.returncode == 1
    assert "could not be written" in done.stderr
    assert contents(out) == contents(serial)


def test_a_cluster_that_loses_a_worker_gives_the_serial_result(serial, tmp_path):
    out = tmp_path / "out"
    with dask_cluster(tmp_path) as cluster:

        def kill_one_once_parts_appear():
            deadline = time.monotonic() + 120
            while not list(out.glob(".locostd/*/*")) and time.monotonic() < deadline:
                time.sleep(0.005)
            cluster.workers[0].kill()

        killer = threading.Thread(target=kill_one_once_parts_appear)
        killer.start()
        conversion = locostd.convert(RECIPE, out, scheduler=cluster.address)
        assert cluster.workers[0].poll() is not None
        killer.join()
    assert conversion.ok
    assert contents(out) == contents(serial)
