"""The zip of parts that an .xlsx, .xlsm, .xlsb or .docx is."""

import posixpath
from typing import NamedTuple
from xml.etree import ElementTree
from zipfile import ZipFile


class Part(NamedTuple):
    kind: str
    path: str


def related(package: ZipFile, path: str = "") -> dict[str, Part]:
    """The parts that one part refers to, by id. The package's own, if no part is named."""
    folder, name = posixpath.split(path)
    spelled = {member.lower().replace("\\", "/"): member for member in package.namelist()}
    index = spelled.get(posixpath.join(folder, "_rels", f"{name}.rels").lower())
    parts = {}
    for link in ElementTree.fromstring(package.read(index)) if index else ():
        target = posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/")
        parts[link.get("Id", "")] = Part(posixpath.basename(link.get("Type", "")), spelled.get(target.lower(), target))
    return parts


def part_of_kind(parts: dict[str, Part], kind: str) -> str | None:
    return next((part.path for part in parts.values() if part.kind == kind), None)
