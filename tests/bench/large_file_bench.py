"""`check` of a LandXML file that is nearly all surface, with 4 GB of addresses, beside xmllint.

Run: /usr/bin/python3 tests/bench/large_file_bench.py [build/roadlint [MEGABYTES]]
The baseline only streams through the file, and keeps nothing. It needs libxml2-utils.
"""

import pathlib
import subprocess
import sys
import tempfile

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parent.parent / "hostile"))
from large_landxml import write_large_landxml  # noqa: E402


def measure(label, *command):
    done = subprocess.run(["/usr/bin/time", "-f", "%U %S %M", "prlimit", "--as=4000000000",
                           *map(str, command)], capture_output=True, text=True)
    if done.returncode not in (0, 1) or not (done.stdout or done.returncode == 0):
        sys.exit(f"{label}: {done.stderr}")
    user, system, peak = map(float, done.stderr.split()[-3:])
    print(f"  {label:24} {user + system:5.1f} s of CPU, {peak / 1024:5.0f} MB", flush=True)


def main(program="build/roadlint", megabytes="500"):
    with tempfile.TemporaryDirectory() as folder:
        path = pathlib.Path(folder) / "large.xml"
        for encoding in ("utf-8", "iso-8859-1", "utf-16"):
            faces = write_large_landxml(path, int(megabytes) * 10 ** 6, encoding)
            print(f"{encoding}: {path.stat().st_size / 1e6:.0f} MB, {faces:,} faces")
            measure("check", program, "check", path)
            if encoding == "utf-8":
                measure("check, with it as terrain", program, "check", path, "--terrain", path)
                measure("xmllint --stream", "xmllint", "--stream", "--noout", path)


if __name__ == "__main__":
    main(*sys.argv[1:])
