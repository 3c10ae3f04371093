"""Workbooks written part by part, so that they can hold what no library would write."""

import io
import struct
import zipfile

LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def zipped(members):
    """A member is text, or an iterable of pieces of text."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            with archive.open(name, "w") as member:
                for piece in [content] if isinstance(content, (str, bytes)) else content:
                    member.write(piece.encode() if isinstance(piece, str) else piece)
    return file.getvalue()


def with_stated_size(archive, size):
    """The last member claims this size, in the directory and in its own header."""
    archive = bytearray(archive)
    entry = archive.rindex(b"PK\1\2")
    struct.pack_into("<I", archive, entry + 24, size)
    struct.pack_into("<I", archive, struct.unpack_from("<I", archive, entry + 42)[0] + 22, size)
    return bytes(archive)


def links(*targets):
    return "<Relationships>" + "".join(
        f'<Relationship Id="r{i}" Type="{LINKS}/{kind}" Target="{target}"/>'
        for i, (kind, target) in enumerate(targets)) + "</Relationships>"


def row(*values, attributes=""):
    """Text that starts with "<" is the markup of a cell."""
    return f"<row {attributes}>" + "".join(
        f"<c><v>{value}</v></c>" if not isinstance(value, str) else value if value.startswith("<")
        else f'<c t="inlineStr"><is><t>{value}</t></is></c>' for value in values) + "</row>"


def sheet(*rows):
    return f"<worksheet><sheetData>{''.join(rows)}</sheetData></worksheet>"


def workbook(part, copies=1, strings="", formats=(), state="visible", settings=""):
    """`copies` sheets share the one part. Style n, from 1, has the nth of `formats`."""
    entries = "".join(f'<sheet name="S{i + 1}" state="{state}" r:id="r0"/>' for i in range(copies))
    codes = "".join(f'<numFmt numFmtId="{164 + i}" formatCode="{code}"/>'
                    for i, code in enumerate(formats))
    styles = "".join(f'<xf numFmtId="{164 + i}"/>' for i in range(len(formats)))
    return zipped({
        "_rels/.rels": links(("officeDocument", "xl/workbook.xml")),
        "xl/workbook.xml": f"<workbook>{settings}<sheets>{entries}</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": links(
            ("worksheet", "sheet.xml"), ("sharedStrings", "strings.xml"), ("styles", "styles.xml")),
        "xl/strings.xml": f"<sst>{strings}</sst>",
        "xl/styles.xml": f"<styleSheet><numFmts>{codes}</numFmts>"
                         f"<cellXfs><xf/>{styles}</cellXfs></styleSheet>",
        "xl/sheet.xml": part})
