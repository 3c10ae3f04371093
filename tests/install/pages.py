import pathlib
import re

ROOT = pathlib.Path(__file__).resolve().parents[2]


def blocks_of(page):
    """The language and the text of each fenced block."""
    return re.findall(r"^```(\w*)\n(.*?)^```$", (ROOT / page).read_text(), re.M | re.S)
