"""Workbooks. Only stored values are read, so no macro or formula ever runs."""

import io
from zipfile import ZipFile

from ....model import limits
from ....model.errors import UnreadableFile
from ...rows import Reading
from .package import part_of_kind, related
from .sheets import reading_of
from .xlsx import xlsx_sheets


def read_zipped(content: bytes) -> Reading:
    with ZipFile(io.BytesIO(content)) as package:
        limits.within(sum(part.file_size for part in package.infolist()), limits.MOST_UNPACKED_BYTES, "bytes unpacked")
        main = part_of_kind(related(package), "officeDocument")
        if main is None and "mimetype" in package.namelist():
            raise UnreadableFile("it is an OpenDocument file; save it as .xlsx or as a PDF")
        if main is None:
            return Reading()  # A zip's attachments are documents of their own, and this one has none.
        if main.startswith(("word/", "ppt/")):
            raise UnreadableFile("it is a Word or PowerPoint file; save it as a PDF")
        if main.endswith(".bin"):
            from .xlsb import xlsb_sheets

            return reading_of(xlsb_sheets(package, main, content))
        return reading_of(xlsx_sheets(package, main))


def read_xls(content: bytes) -> Reading:
    from .xls import xls_sheets

    return reading_of(xls_sheets(content))
