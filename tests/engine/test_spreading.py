"""Processes and a cluster give the serial run's report."""

import math
import subprocess
import sys
import threading
import time as clock

import polars as pl
import pytest

from locostd import convert, validate
from locostd.dataset import manifest
from locostd.engine import spreading
from locostd.engine.discovery import discover
from locostd.engine.settings import Settings
from tests.example_study import copy_study
from tests.tables import KNEE, codes, phase, put, time, without

BATCH_ROWS = 450


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("repository")
    cycles = without(put(phase(90, 3), KNEE, [5, 9000], math.inf), 4000)
    parts = folder / "dataset_phase.parquet"
    parts.mkdir()
    # The table's first cycle comes again at its very end, in another part.
    for number, part in enumerate(pl.concat([cycles, phase(90, 3)[150:300]]).iter_slices(4001)):
        part.write_parquet(parts / f"part-{number}.parquet", row_group_size=777)
    gapped = without(time(90, 3), [1301, 7000])
    gapped.write_parquet(folder / "dataset_time.parquet", row_group_size=1300)
    phase(first_subject=7).write_csv(folder / "more.csv")
    (folder / "cut.parquet").write_bytes(b"PAR1")
    return folder


@pytest.fixture(scope="module")
def serial(folder):
    report = validate(folder)
    wanted = {
        "cycle-key-duplicate",
        "cycle-length",
        "file-unreadable",
        "time-gap",
        "value-infinite",
    }
    assert wanted <= set(codes(report))
    return report


@pytest.fixture(autouse=True)
def short_ranges(monkeypatch):
    monkeypatch.setattr(spreading, "_BATCHES_PER_RANGE", 2)


def test_large_tables_are_shared_out_in_ranges(folder):
    settings = Settings(batch_rows=BATCH_ROWS)
    shares = [len(spreading._share(found, settings)) for found in discover([folder]).tables]
    assert [count > 5 for count in shares] == [False, True, True, False]


def test_processes(folder, serial):
    assert validate(folder, jobs=2, batch_rows=BATCH_ROWS) == serial


def test_a_cluster_even_if_a_worker_dies(folder, serial, tmp_path):
    distributed = pytest.importorskip("distributed")
    from tests.cluster import dask_cluster

    with dask_cluster(tmp_path) as cluster:
        assert validate(folder, scheduler=cluster.address) == serial
        with distributed.Client(cluster.address, set_as_default=False) as client:
            killed = threading.Event()

            def kill_once_busy():
                while not killed.is_set():
                    if all(client.processing().values()):
                        cluster.workers[0].kill()
                        killed.set()
                    killed.wait(0.02)

            killer = threading.Thread(target=kill_once_busy)
            killer.start()
            try:
                report = validate(folder, scheduler=client, batch_rows=BATCH_ROWS)
                assert killed.is_set()
            finally:
                killed.set()
                killer.join()
    assert report == serial


def test_a_cluster_compares_the_tables_with_their_manifest(tmp_path, monkeypatch):
    pytest.importorskip("distributed")
    from tests.cluster import dask_cluster

    dataset = convert(copy_study(tmp_path), tmp_path / "dataset", jobs=0).path
    table = dataset / "dataset_phase.parquet"
    pl.read_parquet(table).head(300).write_parquet(table)
    serial = validate(dataset)
    assert codes(serial) == ["manifest-mismatch"]
    monkeypatch.delattr(manifest, "file_sha256")  # in this process only
    with dask_cluster(tmp_path) as cluster:
        assert validate(dataset, scheduler=cluster.address) == serial


def test_a_scheduler_that_dies_is_named_without_a_traceback(folder, tmp_path):
    distributed = pytest.importorskip("distributed")
    from tests.cluster import dask_cluster

    with dask_cluster(tmp_path) as cluster:
        command = [
            sys.executable,
            "-m",
            "locostd",
            "validate",
            folder,
            "--scheduler",
            cluster.address,
        ]
        with distributed.Client(cluster.address, set_as_default=False) as client:
            for address in client.nthreads():  # so that the work cannot end first
                busy = client.submit(clock.sleep, 600, workers=[address], pure=False)
                distributed.fire_and_forget(busy)
            run = subprocess.Popen(command, stderr=subprocess.PIPE, text=True)
            while run.poll() is None and sum(map(len, client.processing().values())) < 3:
                clock.sleep(0.05)
        cluster.scheduler.kill()
        said = run.communicate(timeout=120)[1]
    assert (run.returncode, "went away" in said, "Traceback" in said) == (2, True, False)
