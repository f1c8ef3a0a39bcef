"""Write one workbook in each of the three forms. A text such as `85%` is a formatted number."""

import datetime
import io
import zipfile
from xml.sax.saxutils import escape

import openpyxl
import xlwt

_SPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "table", "text")
)


def _share(value):
    return float(value[:-1]) / 100 if str(value).endswith("%") else None


def xlsx(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row, values in enumerate(rows, start=1):
            for column, value in enumerate(values, start=1):
                cell = sheet.cell(row, column, _share(value) or value)
                if _share(value):
                    cell.number_format = "0.0%"
    book.save(file := io.BytesIO())
    return file.getvalue()


def xls(**sheets):
    book = xlwt.Workbook()
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        for row, values in enumerate(rows):
            for column, value in enumerate(values):
                shown = "YYYY-MM-DD" if isinstance(value, datetime.date) else "General"
                style = xlwt.easyxf(num_format_str="0%" if _share(value) else shown)
                if value == "#DIV/0!":
                    sheet.row(row).set_cell_error(column, value)
                else:
                    sheet.write(row, column, _share(value) or value, style)
    book.save(file := io.BytesIO())
    return file.getvalue()


def ods(**sheets):
    return ods_of(ods_content(**sheets))


def ods_content(**sheets):
    tables = "".join(
        f'<table:table table:name="{title}">{"".join(map(_ods_row, rows))}</table:table>'
        for title, rows in sheets.items()
    )
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    return f"<office:document-content {_SPACES}>{body}</office:document-content>"


def ods_of(content):
    mimetype = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": mimetype, "content.xml": content})


def zipped(members):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def _ods_row(values):
    rest = '<table:table-cell table:number-columns-repeated="16000"/>'
    return f"<table:table-row>{''.join(map(_ods_cell, values))}{rest}</table:table-row>"


def _ods_cell(value):
    if value is None:
        return "<table:table-cell/>"
    typed = '"string"'
    if _share(value):
        typed = f'"percentage" office:value="{_share(value)}"'
    elif isinstance(value, bool | datetime.date):
        kind = "boolean" if isinstance(value, bool) else "date"
        typed = f'"{kind}" office:{kind}-value="{str(value).lower()}"'
    elif not isinstance(value, str):
        typed = f'"float" office:value="{value}"'
    text = escape(str(value)).replace("  ", ' <text:s text:c="1"/>')
    return f"<table:table-cell office:value-type={typed}><text:p>{text}</text:p></table:table-cell>"
