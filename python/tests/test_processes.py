"""Interrupts, clusters, terminals and notebooks, with real processes."""

import contextlib
import json
import os
import pty
import re
import select
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest
from checks import VARY, assert_own_optima
from jupyter_client.manager import start_new_kernel
from models import in_highspy

import ecosweep
from ecosweep._program import locate

PATIENCE = 60
# Far more than can be solved before the test stops it.
ENDLESS = f"""
import ecosweep, models
ecosweep.run(models.in_highspy, vary={VARY}, design="random", samples=1_000_000, keep=[], workers=1, out="out")
"""


def read_until(descriptor, pattern):
    text, deadline = "", time.monotonic() + PATIENCE
    while not (match := re.search(pattern, text)):
        assert select.select([descriptor], [], [], max(0, deadline - time.monotonic()))[0], text
        chunk = os.read(descriptor, 4096)
        assert chunk, text
        text += chunk.decode(errors="replace")
    return match


@contextlib.contextmanager
def running(*command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_terminal_has_a_bar_and_a_stop_leaves_a_checkpoint_and_no_process(stop):
    screen, terminal = pty.openpty()
    # A shell without job control starts background commands with SIGINT ignored.
    script = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)" + ENDLESS
    with running(sys.executable, "-c", script, stderr=terminal, start_new_session=True) as python:
        read_until(screen, r"\[[= ]+\] [1-9][\d,]*/1,000,000 points")
        children = psutil.Process(python.pid).children(recursive=True)
        os.killpg(python.pid, stop)
        if stop == signal.SIGINT:
            read_until(screen, r"KeyboardInterrupt\s+What was solved is kept.*resume=True")
            assert is_gone(children[0])
        python.wait(PATIENCE)
    deadline = time.monotonic() + PATIENCE
    while not all(map(is_gone, children)):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    os.close(screen), os.close(terminal)
    assert children and not Path("out/manifest.json").exists()

    subprocess.run([locate(), "report", "out", "--partial"], check=True)
    with pytest.warns(ecosweep.StudyWarning, match="partial"):
        assert ecosweep.open("out/partial")["results"].num_rows > 0


def test_a_cluster_gives_the_same_tables():
    broker_command = locate(), "broker", "--listen", "127.0.0.1:0", "--store", "store"
    with running(*broker_command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as broker:
        url = "nats://" + read_until(broker.stdout.fileno(), r"(127\.0\.0\.1:\d+)\D")[1]
        with running(locate(), "worker", "--nats", url, "--slots", "1", "-q"):
            for per_scenario in False, True:
                keys = {"vary": VARY, "design": "lhs", "samples": 12, "per_scenario": per_scenario, "force": True}
                remote = ecosweep.run(in_highspy, **keys, nats=url, workers=0, out="remote")
                assert remote["results"] == ecosweep.run(in_highspy, **keys, out="local")["results"]
                assert_own_optima(remote, in_highspy)


def test_a_broker_that_is_not_there_leaves_the_earlier_result(monkeypatch):
    monkeypatch.setenv("ECOSWEEP_CONNECT_TIMEOUT", "100ms")
    before = ecosweep.run(in_highspy(30), out="out")["results"]
    with socket.socket() as deaf, pytest.raises(ecosweep.Error, match=r"127\.0\.0\.1"):
        deaf.bind(("127.0.0.1", 0))
        ecosweep.run(in_highspy(50), out="out", force=True, nats=f"nats://127.0.0.1:{deaf.getsockname()[1]}")
    assert ecosweep.run("out/study/study.yaml", out="again")["results"] == before == ecosweep.open("out")["results"]


def test_a_notebook_has_a_bar_and_the_report(monkeypatch, tmp_path):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    cell = f"import ecosweep, models\necosweep.run(models.in_highspy, vary={VARY}, design='lhs', samples=50, out='out')"
    shown = []
    kernel, client = start_new_kernel(startup_timeout=PATIENCE)
    try:
        reply = client.execute_interactive(cell, timeout=PATIENCE, output_hook=shown.append)
    finally:
        client.stop_channels()
        kernel.shutdown_kernel(now=True)
    assert reply["content"]["status"] == "ok", json.dumps(reply["content"])
    pages = [(m["msg_type"], m["content"]["data"]["text/html"]) for m in shown if "data" in m["content"]]
    assert [kind for kind, _ in pages].count("display_data") == 2
    assert pages[-2][1].startswith('<progress value="1.000"></progress> 50/50 points')
    assert pages[-1][0] == "execute_result" and pages[-1][1].startswith("<iframe")
