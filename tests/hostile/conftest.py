import os
import resource
import subprocess

import pytest

MEMORY_CAP = 4 << 30
CPU_CAP_S = 60


def cap():
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_CAP_S, CPU_CAP_S))
    # A sanitizer reserves terabytes of addresses.
    if "ROADLINT_SANITIZED" not in os.environ:
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))


@pytest.fixture
def capped(roadlint):
    """Runs the program under the caps, and returns the finished process."""
    def run(*arguments):
        return subprocess.run([roadlint.path, *map(str, arguments)], cwd=roadlint.folder,
                              preexec_fn=cap, timeout=300, capture_output=True, encoding="utf-8")
    return run


@pytest.fixture
def refused(capped, tmp_path):
    """Saves `content` as `name`, and returns the error that a command gives for it.

    The command is `check NAME` unless another is given. The error must name the file.
    """
    def run(name, content, *command):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        done = capped(*(command or ("check", name)))
        assert (done.returncode, done.stdout) == (2, ""), done.stderr
        assert name in done.stderr
        assert "bad_alloc" not in done.stderr
        return done.stderr
    return run
