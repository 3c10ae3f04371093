"""Writes the JSON Schemas beside this file, from the options and the built-in packs.

Run it after changing either: PYTHONPATH=build/python /usr/bin/python3 schemas/generate.py
"""

import json
import pathlib
from typing import Any

import roadlint

Schema = dict[str, Any]

FOLDER = pathlib.Path(__file__).resolve().parent
DRAFT = "http://json-schema.org/draft-07/schema#"
COMMANDS = ("check", "inspect", "convert", "fix", "ideal", "compare", "calibrate", "avoid",
            "screen")
TEXT: Schema = {"type": "string"}
NUMBER: Schema = {"type": "number"}
STATION: Schema = {"type": ["number", "string"]}

SECTION_NUMBERS = ("from_m", "to_m", "design_speed_kmh", "design_speed_mph", "speed_limit_kmh",
                   "speed_limit_mph", "lane_width_m", "superelevation_percent", "aadt",
                   "driveways_per_km", "roadside_rating", "shoulder_width_m", "widening_m",
                   "clearance_left_m", "clearance_right_m")
TITLE_BLOCK = ("title", "project", "client", "organisation", "document", "revision", "date",
               "place", "author", "checker", "approver")


def closed(properties: dict[str, Schema], **more: Any) -> Schema:
    return {"type": "object", "additionalProperties": False, **more, "properties": properties}


def project_schema() -> Schema:
    options = {name.replace("-", "_"): {"type": ["string", "number"] if value else "boolean",
                                        "description": f"{value}: {text}" if value else text}
               for command in COMMANDS
               for name, (value, text) in roadlint._options_of(command, "en").items()
               if name != "project"}
    section = closed({"alignment": TEXT, "from_station": STATION, "to_station": STATION,
                      "class": TEXT, **dict.fromkeys(SECTION_NUMBERS, NUMBER)},
                     oneOf=[{"required": ["from_m", "to_m"]},
                            {"required": ["from_station", "to_station"]}])
    waiver = closed({"rule": TEXT, "reason": {**TEXT, "pattern": r"\S"}, "alignment": TEXT,
                     "at": {"type": "array", "items": NUMBER, "minItems": 2, "maxItems": 2},
                     "direction": {"enum": ["both", "forward", "reverse"]}, "value": NUMBER,
                     "symbol": TEXT, "about": TEXT}, required=["rule", "reason"])
    return {"$schema": DRAFT, "title": "roadlint project file", **closed(
        {"$schema": TEXT, "format_version": {"const": 1}, **dict(sorted(options.items())),
         "title_block": closed(dict.fromkeys(TITLE_BLOCK, {"type": ["string", "number"]})),
         "sections": {"type": "array", "items": section},
         "waivers": {"type": "array", "items": waiver}}, required=["format_version"])}


def merged(base: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    return {**base, **{key: merged(base[key], value) if isinstance(base.get(key), dict) else value
                       for key, value in changes.items()}}


def shape_of(value: Any) -> Schema:
    """A pack may change any value of the one that it extends, and add none."""
    if isinstance(value, dict):
        return closed({key: shape_of(each) for key, each in value.items()})
    kinds = {bool: "boolean", int: "number", float: "number", str: "string", list: "array"}
    return {"type": kinds[type(value)]} if value is not None else {}


def pack_schema() -> Schema:
    packs = {path.stem: json.loads(path.read_text(encoding="utf-8"))
             for path in sorted((FOLDER.parent / "checks" / "packs").glob("*.json"))}
    common = packs.pop("common")
    return {"$schema": DRAFT, "title": "roadlint rule pack", "type": "object",
            "required": ["format_version", "extends"],
            "properties": {"format_version": {"const": 1}, "extends": {"enum": list(packs)}},
            "allOf": [{"if": {"properties": {"extends": {"const": name}}},
                       "then": shape_of(merged(common, pack))} for name, pack in packs.items()]}


def scenario_schema() -> Schema:
    groups = json.loads((FOLDER.parent / "checks" / "avoidance" / "coefficients.json").read_bytes())

    def ranges(group: str) -> dict[str, Schema]:
        return {name: {**NUMBER, "minimum": each["range"][0], "maximum": each["range"][1],
                       "default": each["value"], "description": f"Source: {each['source']}"}
                for name, each in groups[group].items()}

    def numbers(*names: str) -> dict[str, Schema]:
        return dict.fromkeys(names, NUMBER)

    models = ["reaction", "potential", "brake", "swerve"]
    outline = {"shape": {"enum": ["rectangle", "circle", "ellipse"]},
               **numbers("length_m", "width_m", "diameter_m")}
    zone = closed({**outline, "margin_m": NUMBER})
    vehicle = ranges("vehicle")
    any_road = {"friction": vehicle.pop("friction"), "lanes": {"type": "integer"}}
    return {"$schema": DRAFT, "title": "roadlint avoidance scenario", **closed({
        "$schema": TEXT, "format_version": {"const": 1}, "title": TEXT,
        "road": {"oneOf": [
            closed({**any_road, "traffic": {"enum": ["right", "left"]}, **numbers(
                "lane_width_m", "shoulder_width_m", "grade_percent", "bank_percent")}),
            closed({**any_road, "file": TEXT, "station": STATION, "distance_m": NUMBER,
                    "direction": {"enum": ["forward", "reverse"]}, "options": {"type": "object"}},
                   required=["file"])]},
        "vehicle": closed({"speed_kmh": {"oneOf": [NUMBER, {"const": "v85"}]}, "zone": zone,
                           **numbers("speed_mph", "lateral_m"), **vehicle}),
        "driver": {"anyOf": [closed({"model": {"const": model}, "from": TEXT, **ranges(model)})
                             for model in models]},
        "obstacles": {"type": "array", "items": closed({
            "name": TEXT, **outline, "zone": zone,
            "ahead_m": {"oneOf": [NUMBER, {"const": "sight"}]},
            **numbers("lateral_m", "along_kmh", "across_kmh", "appears_s", "stops_s")},
            required=["ahead_m"])},
        **numbers("step_s", "duration_s"),
        "vary": {"type": "object", "additionalProperties": {"type": "array", "minItems": 1}},
        "identify": closed({"fit": {"type": "array", "items": TEXT}, "start_s": NUMBER})},
        required=["format_version", "vehicle", "driver", "obstacles"])}


def laid_out(value: Any, indent: str = "") -> str:
    """JSON in which whatever fits on a line takes one."""
    flat, inner = json.dumps(value, ensure_ascii=False), indent + " "
    if len(flat) <= 600 or not isinstance(value, (dict, list)):
        return flat
    if isinstance(value, list):
        return "[\n" + ",\n".join(inner + laid_out(each, inner) for each in value) + f"\n{indent}]"
    rows = (f"{inner}{json.dumps(key)}: {laid_out(each, inner)}" for key, each in value.items())
    return "{\n" + ",\n".join(rows) + f"\n{indent}}}"


def texts() -> dict[str, str]:
    return {"project.schema.json": laid_out(project_schema()) + "\n",
            "scenario.schema.json": laid_out(scenario_schema()) + "\n",
            "pack.schema.json": laid_out(pack_schema()) + "\n"}


if __name__ == "__main__":
    for file_name, content in texts().items():
        (FOLDER / file_name).write_text(content, encoding="utf-8")
