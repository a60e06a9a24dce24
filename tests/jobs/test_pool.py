import os
import subprocess
import sys
import time
from concurrent.futures import BrokenExecutor

import pytest

import sbag_core as sbag
from sbag_core.jobs.pool import Pool


def test_results_and_errors_come_back_and_a_busy_worker_is_ended():
    with Pool(1) as pool:
        assert pool.submit(os.getpid).result() != os.getpid()
        with pytest.raises(sbag.SbagError, match="no-such-sample"):
            pool.submit(sbag.api.load, "no-such-sample").result()
        endless = pool.submit(time.sleep, 10_000)
        while not endless.running():
            time.sleep(0.01)
    assert isinstance(endless.exception(), BrokenExecutor)


def test_windows_may_have_more_than_61_jobs(monkeypatch):
    popen, flags = subprocess.Popen, []

    def start(command, creationflags, process_group, **options):
        flags.append((creationflags, process_group))
        return popen(command, **options)

    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        windows.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 512, raising=False)
        windows.setattr(subprocess, "Popen", start)
        with Pool(62) as pool:
            assert pool.submit(abs, -3).result() == 3
    assert flags == [(512, None)]
