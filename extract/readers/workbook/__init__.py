"""Workbooks. Rows are made of the stored values, and no macro ever runs."""

import io
from zipfile import ZipFile

from ....model.errors import UnreadableFile
from ...rows import Reading
from .definitions import define
from .sheets import reading_of
from .xlsx import xlsx_sheets

_BUILT_IN_PASSWORD = "VelvetSweatshop"
"""Excel tries this one unasked, and uses it for a workbook that is only protected against changes."""


def read_package(package: ZipFile, main: str) -> Reading:
    if main.endswith(".bin"):
        from .xlsb import xlsb_sheets

        return reading_of(xlsb_sheets(package, main), "an .xlsb")
    reading = reading_of(xlsx_sheets(package, main))
    if reading.workbook:
        define(reading.workbook, package, main)
    return reading


def read_xls(content: bytes) -> Reading | bytes:
    """An encrypted file gives the workbook within it, which may be of any format."""
    from .xls import Encrypted, xls_sheets

    try:
        return reading_of(xls_sheets(content), "an .xls")
    except Encrypted:
        return _decrypted(content)


def _decrypted(content: bytes) -> bytes:
    import msoffcrypto

    plain = io.BytesIO()
    try:
        file = msoffcrypto.OfficeFile(io.BytesIO(content))
        file.load_key(password=_BUILT_IN_PASSWORD)
        file.decrypt(plain)
    except Exception as error:  # It has no one error for a wrong key or an unknown cipher.
        raise UnreadableFile("the file needs a password; save a copy without one") from error
    return plain.getvalue()


def read_spreadsheetml(text: str) -> Reading:
    from .spreadsheetml import spreadsheetml_sheets

    return reading_of(spreadsheetml_sheets(text), "an XML Spreadsheet 2003")
