"""A local Dask cluster of processes that listens on 127.0.0.1 only, with no dashboard."""

import contextlib
import logging
import tempfile

import distributed

# LocalCluster cannot be told this: with their dashboards off, its workers still serve their status
# pages on every interface.
PRIVATE = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}


@contextlib.contextmanager
def client(workers, threads=1):
    with tempfile.TemporaryDirectory() as scratch:
        worker = {"cls": distributed.Nanny, "options": {
            **PRIVATE, "nthreads": threads, "memory_limit": 0, "local_directory": scratch,
            "silence_logs": logging.CRITICAL}}
        with distributed.SpecCluster(
                scheduler={"cls": distributed.Scheduler, "options": {**PRIVATE, "port": 0}},
                workers=dict.fromkeys(range(workers), worker), silence_logs=logging.CRITICAL
        ) as cluster, distributed.Client(cluster) as connected:
            connected.wait_for_workers(workers)
            yield connected
