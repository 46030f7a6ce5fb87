"""Workbooks in the formats that openpyxl does not write."""

import io

import pandas
import xlwt


def xls(rows, number_format="General"):
    book = xlwt.Workbook()
    sheet, style = book.add_sheet("List"), xlwt.easyxf(num_format_str=number_format)
    for i, row in enumerate(rows):
        for j, value in enumerate(row):
            sheet.write(i, j, value, style)
    book.save(data := io.BytesIO())
    return data.getvalue()


def ods(rows):
    pandas.DataFrame(rows).to_excel(data := io.BytesIO(), engine="odf", header=False, index=False)
    return data.getvalue()
