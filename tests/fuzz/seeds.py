"""Sorts sample files into the first inputs of each fuzz target."""

import json
import re
import subprocess
import zipfile

LARGEST = 24_000
ROAD_SUFFIXES = {".xodr": "opendrive", ".ifc": "ifc", ".dxf": "dxf"}
LOG_SUFFIXES = {".nmea", ".vbo", ".jsonl", ".gpx"}
NETWORK = {"type": "FeatureCollection", "features": [{
    "type": "Feature", "properties": {"highway": "primary", "maxspeed": "70", "ref": "A"},
    "geometry": {"type": "LineString",
                 "coordinates": [[12, 45], [12.001, 45], [12.002, 45.0002]]}}]}
OSM = "".join(f"n{i} x12.00{i} y45\n" for i in (1, 2, 3, 5)) + "w1 Thighway=primary Nn1,n2,n4,n5\n"


def first_lines(data):
    return data if len(data) <= 6000 else data[:data.rfind(b"\n", 0, 6000) + 1]


def label_of(data, words):
    return next((label for label, word in words.items() if re.search(word, data, re.I)), None)


def seed_of(path):
    """The target and the input that a file gives, or None."""
    data = path.read_bytes()
    suffix = path.suffix.lower()
    if suffix in ROAD_SUFFIXES:
        return ROAD_SUFFIXES[suffix], data
    if suffix == ".xml":
        return "landxml", data
    if suffix == ".xlsx" and zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            return "xlsx", b"".join(name.encode() + b"\f" + archive.read(name) + b"\f"
                                    for name in archive.namelist()
                                    if not re.search("theme|docProps", name))
    if suffix in LOG_SUFFIXES:
        return "logs", b"log\n" + first_lines(data)
    if suffix in (".csv", ".tsv"):
        label = label_of(data[:300], {"manifest": b"driver", "log": b"time", "crashes": b"year",
                                      "spot-speeds": b"speed", "road": b""})
        return "logs" if label == "log" else "tables", label.encode() + b"\n" + first_lines(data)
    if suffix == ".json":
        label = label_of(data, {"standard": b'"extends"', "road": b'"alignments"',
                                "scenario": b'"obstacles?": *[{[] *\n? *["{]|"driver"',
                                "mapping": b'"fields"', "speed-model": b'"intercept',
                                "project": b""})
        return "json", label.encode() + b"\n" + data
    return None


def seeds(target, folders):
    if target == "pbf":
        return [subprocess.run(["osmium", "cat", "-F", "opl", "-f", f"pbf,{options}"], check=True,
                               input=OSM.encode(), capture_output=True).stdout
                for options in ("pbf_compression=zlib", "pbf_compression=none",
                                "pbf_compression=none,pbf_dense_nodes=false")]
    found = (seed_of(path) for folder in folders for path in sorted(folder.rglob("*"))
             if path.is_file())
    return [seed[1] for seed in found if seed and seed[0] == target and len(seed[1]) <= LARGEST]


def network():
    return json.dumps(NETWORK)
