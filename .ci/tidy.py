"""Runs clang-tidy on the C and C++ files named on the command line, in batches.

Most of clang-tidy's time goes on the headers of the standard library, once for each file. So files
that are compiled alike are joined into one. Joining can make names clash: a file that draws a
complaint is therefore judged alone, and the rest of its batch is run again without it.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TIDY = ["clang-tidy-19", "--quiet", f"--config-file={ROOT / '.clang-tidy'}"]
BATCH_SIZE = 14

LOCAL_BLOCK = re.compile(r"^namespace \{$(.*?)^\}  // namespace$", re.M | re.S)
DECLARED = re.compile(r"^(?:(?:struct|class|enum class|using) (?!namespace)(\w+)\b(?!::)"
                      r"|\w[^(={\n]*? (\w+) ?[(={\[])", re.M)


@dataclass(frozen=True)
class Source:
    path: Path
    flags: tuple[str, ...]
    text: str
    local_names: frozenset[str]


def read_sources(paths: list[Path]) -> list[Source]:
    commands = json.loads((ROOT / "build" / "compile_commands.json").read_text())
    known = {Path(entry["file"]): shlex.split(entry["command"]) for entry in commands}
    sources = []
    for path in paths:
        words = known.get(path)
        flags = tuple(words[1:words.index("-o")]) if words else (str(path),)
        text = path.read_text(encoding="utf-8")
        names = {kind or other for block in LOCAL_BLOCK.findall(text)
                 for kind, other in DECLARED.findall(block)}
        sources.append(Source(path, flags, text, frozenset(names)))
    return sources


def batches_of(sources: list[Source]) -> list[list[Source]]:
    batches: list[list[Source]] = []
    for source in sources:
        for batch in batches:
            if (len(batch) < BATCH_SIZE and batch[0].flags == source.flags
                    and all(source.local_names.isdisjoint(each.local_names) for each in batch)):
                batch.append(source)
                break
        else:
            batches.append([source])
    return sorted(batches, key=len, reverse=True)


def run(arguments: list[str]) -> str:
    """The complaints, or nothing."""
    done = subprocess.run(TIDY + arguments, capture_output=True, encoding="utf-8", errors="replace")
    return "" if done.returncode == 0 else done.stdout or done.stderr or "clang-tidy failed\n"


def movable_text(source: Source) -> str:
    """With the headers that lie beside the file named by their full path."""
    def located(include: re.Match[str]) -> str:
        beside = source.path.parent / include[1]
        return f'#include "{beside}"' if beside.exists() else include[0]
    return re.sub(r'^#include "([^"]+)"', located, source.text, flags=re.M)


def suspects_in(batch: list[Source]) -> list[Source]:
    # The text is copied, not included, as some checks look only at the main file.
    with tempfile.NamedTemporaryFile("w", suffix=".cpp", encoding="utf-8") as joined:
        owners: list[Source] = []
        for source in batch:
            text = movable_text(source)
            joined.write(text + "\n")
            owners += [source] * (text.count("\n") + 1)
        joined.flush()
        # One file's constant would be shadowed by another's variable. The build checks shadowing.
        output = run([joined.name, "--", *batch[0].flags, "-Wno-shadow"])
        lines = re.findall(rf"^{re.escape(joined.name)}:(\d+):\d+: error", output, re.M)
    named = {owners[int(line) - 1].path for line in lines}
    return [each for each in batch if each.path in named] or (batch if output else [])


def lint(batch: list[Source]) -> str:
    if len(batch) <= 1:
        return "".join(run(["-p", str(ROOT / "build"), str(each.path)]) for each in batch)
    suspects = suspects_in(batch)
    if not suspects:
        return ""
    others = [each for each in batch if each not in suspects]
    return "".join(lint([each]) for each in suspects) + lint(others)


def main() -> int:
    batches = batches_of(read_sources([Path(name).resolve() for name in sys.argv[1:]]))
    failed = False
    with ThreadPoolExecutor(int(os.environ.get("JOBS") or len(os.sched_getaffinity(0)))) as pool:
        for complaints in pool.map(lint, batches):
            print(complaints, end="", flush=True)
            failed = failed or bool(complaints)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
