"""What `make bench` measures of a process."""

import sys

from benchmarks.harness import usage_of


def test_peak_memory_is_the_command_s_and_not_the_caller_s():
    _ballast = bytearray(b"x") * 300_000_000

    usage = usage_of([sys.executable, "-c", "bytearray(b'x') * (100 * 2**20)"])

    assert 100 < usage.megabytes < 150
