"""Fuzzes each parser until it has had its share of CPU time. See docs/testing.md."""

import argparse
import hashlib
import os
import pathlib
import re
import resource
import shutil
import subprocess
import sys
import time

import seeds

ROOT = pathlib.Path(__file__).resolve().parents[2]
TARGETS = ["landxml", "opendrive", "ifc", "dxf", "tables", "xlsx", "logs", "json", "pbf"]


def prepare(folder, target, sources):
    for name in ("corpus", "findings"):
        (folder / name).mkdir(parents=True, exist_ok=True)
    shutil.copytree(ROOT / "samples", folder / "samples", dirs_exist_ok=True)
    (folder / "network.geojson").write_text(seeds.network())
    for seed in seeds.seeds(target, sources):
        (folder / "corpus" / hashlib.sha1(seed).hexdigest()).write_bytes(seed)


def cpu_spent():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def cpu_of(process):
    fields = pathlib.Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def fuzz(program, folder, target, seconds):
    """One run, which ends at the first finding. Returns libFuzzer's log."""
    with open(folder / "last.log", "wb") as log:
        process = subprocess.Popen(
            [program, "corpus", "-artifact_prefix=findings/", f"-max_len={seeds.LARGEST}",
             "-timeout=60", "-rss_limit_mb=3000", "-print_final_stats=1",
             "-entropic_scale_per_exec_time=1"],
            cwd=folder, stdout=log, stderr=log,
            env={**os.environ, "ROADLINT_FUZZ": target, "UBSAN_OPTIONS": "print_stacktrace=1",
                 "ASAN_OPTIONS": "quarantine_size_mb=32:malloc_context_size=8"})
        # libFuzzer's own limit is on the wall clock, which shortens a run on a busy machine.
        while process.poll() is None and cpu_of(process) < seconds:
            time.sleep(1)
        process.terminate()
        process.wait()
    return (folder / "last.log").read_text(errors="replace")


def fuzz_target(program, folder, target, seconds):
    start, inputs, findings = cpu_spent(), 0, set()
    while (left := start + seconds - cpu_spent()) > 0:
        log = fuzz(program, folder, target, left)
        inputs += sum(map(int, re.findall(r"number_of_executed_units: (\d+)", log)))
        found = re.search(r"Test unit written to (findings/(?!slow)\S+)", log)
        if not found:
            if "run interrupted" not in log:
                sys.exit(f"{target}: the fuzzer stopped by itself; see {folder / 'last.log'}")
            break
        (folder / f"{found[1]}.log").write_text(log[-30_000:])
        findings.add(found[1])
        # A seed that is itself a finding would stop every later run.
        (folder / "corpus" / found[1].rpartition("-")[2]).unlink(missing_ok=True)
    edges = re.findall(r" cov: (\d+)", log) or ["?"]
    print(f"{target}: {cpu_spent() - start:.0f} s of CPU, {inputs} inputs, {edges[-1]} edges, "
          f"{len(findings)} findings", flush=True)
    return len(findings)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", default=TARGETS, help=", ".join(TARGETS))
    parser.add_argument("--minutes", type=float, default=10)
    parser.add_argument("--seeds", type=pathlib.Path, action="append", default=[],
                        help="another folder of sample files")
    parser.add_argument("--program", type=pathlib.Path,
                        default=ROOT / "build-sanitize/tests/fuzz/roadlint_fuzz")
    parser.add_argument("--folder", type=pathlib.Path, default=ROOT / "build-sanitize/fuzz",
                        help="for the inputs kept and the findings")
    arguments = parser.parse_args()
    findings = 0
    for target in arguments.targets:
        folder = arguments.folder / target
        prepare(folder, target, [ROOT / "samples", ROOT / "tests", *arguments.seeds])
        findings += fuzz_target(arguments.program.resolve(), folder, target, 60 * arguments.minutes)
    sys.exit(1 if findings else 0)


if __name__ == "__main__":
    main()
