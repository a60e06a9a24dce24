"""The nginx configuration in the manual, in front of the real app."""

import re
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

MANUAL = Path(__file__).parents[2] / "docs" / "serving.md"


@contextmanager
def nginx(folder, app):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        address = probe.getsockname()
    block = re.search(r"```nginx\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)[1]
    block = block.replace("listen 80", "listen {}:{}".format(*address))
    paths = "".join(
        f"{name}_temp_path {folder / name};"
        for name in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder / 'pid'}; error_log stderr; events {{}}\n"
        f"http {{ access_log off; {paths}\n{block.replace('http://localhost:8501', app)}}}"
    )
    with subprocess.Popen(["nginx", "-e", "stderr", "-c", folder / "nginx.conf"]) as process:
        try:
            while not (folder / "pid").exists():
                assert process.poll() is None
                time.sleep(0.05)
            yield "http://{}:{}".format(*address)
        finally:
            process.kill()


@pytest.mark.skipif(not shutil.which("nginx"), reason="nginx is not installed")
def test_the_app_works_behind_the_manuals_nginx(open_app, server, tmp_path):
    with nginx(tmp_path, server.url) as url:
        app = open_app(f"?sample=example-4.4&padding={'x' * 8300}", url=url)
        app.reads("18")
        rows = "".join(f"medium {n % 5},customer {n},0.5,0.25\n" for n in range(50_000))
        assert len(rows) > 2**20
        app.upload("big.csv", f"medium,customer,p,p_recapture\n{rows}".encode())
        app.sees("50,000 customers")
