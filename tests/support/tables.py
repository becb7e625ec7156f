"""A table in each of the forms in which people save one. The workbooks are written by other people's libraries."""

import csv
import html
import io
import zipfile

import openpyxl
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P


def text(rows, delimiter=",", encoding="utf-8", ending="\r\n", quoting=csv.QUOTE_MINIMAL, above=""):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter, lineterminator=ending, quoting=quoting).writerows(rows)
    return (above + buffer.getvalue()).encode(encoding, errors="replace")


def saved(book):
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def xlsx(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(list(row))
    return saved(book)


def xls(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Answers")
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    return saved(book)


def ods_cell(cell):
    if isinstance(cell, dict):
        return TableCell(**cell)
    made = TableCell(valuetype="string") if isinstance(cell, str) else TableCell(valuetype="float", value=repr(cell))
    made.addElement(P(text=str(cell)))
    return made


def ods(rows):
    book, table = OpenDocumentSpreadsheet(), Table(name="Answers")
    for row in rows:
        table.addElement(made := TableRow())
        for cell in row:
            made.addElement(ods_cell(cell))
    book.spreadsheet.addElement(table)
    return saved(book)


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def with_part(workbook, name, change):
    parts = unzipped(workbook)
    return zipped(parts | {name: change(parts[name])})


def web_page(rows):
    cells = ("".join(f"<td class=xl65>{html.escape(str(cell))}</td>" for cell in row) for row in rows)
    return f"<html><body><table border=1>{''.join(f'<tr>{row}</tr>' for row in cells)}</table></body></html>".encode()


FORMS = {
    "utf-8": text,
    "byte-order mark": lambda rows: text(rows, encoding="utf-8-sig"),
    "unicode text": lambda rows: text(rows, "\t", "utf-16"),
    "utf-16 without a mark": lambda rows: text(rows, encoding="utf-16-be", ending="\n"),
    "semicolons": lambda rows: text(rows, ";", "utf-8-sig"),
    "sep line": lambda rows: text(rows, ";", above="sep=;\r\n"),
    "old mac": lambda rows: text(rows, ending="\r"),
    "doubled returns": lambda rows: text(rows, ending="\r\r\n"),
    "all quoted": lambda rows: text(rows, quoting=csv.QUOTE_ALL),
    "titles": lambda rows: text([["Statics; week 3, group B"], [], *rows, [], ["", ""]]),
    "reordered": lambda rows: text([["remarks" * (not n), *reversed(row)] for n, row in enumerate(rows)]),
    "all in one column": lambda rows: xlsx([[line] for line in text(rows).decode().splitlines()]),
    "xlsx": xlsx,
    "xls": xls,
    "ods": ods,
    "web page named xls": web_page,
}
