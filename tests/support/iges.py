"""Synthetic IGES files."""


def iges(*entities, unit=(6, "M")):
    """An entity is its type and its parameters. The unit is a flag and a name."""
    flag, name = unit
    sections = {"S": ["synthetic"], "D": [], "P": [], "G": [
        f",,1Ha,1Ha,1Ha,1Ha,32,38,6,308,15,1Ha,1.,{flag},{len(name)}H{name},1,1.,",
        "15H20200101.000000,1.E-7,1000.,1Ha,1Ha,11,0;"]}
    for i, (kind, values) in enumerate(entities):
        for fields in (kind, i + 1, 0, 0, 0, 0, 0, 0, "00000000"), (kind, 0, 0, 1, 0):
            sections["D"].append("".join(f"{field:>8}" for field in fields))
        sections["P"].append(f"{f'{kind},{values};':64}{2 * i + 1:8}")
    sections["T"] = ["".join(f"{key}{len(sections[key]):7}" for key in "SGDP")]
    return "".join(f"{text:72}{key}{i + 1:7}\n"
                   for key in "SGDPT" for i, text in enumerate(sections[key]))
