"""One line of a table, parted into cells."""

import csv

DELIMITERS = ("\t", ";", "|", ",", " ")  # a comma may be a decimal mark and a space part of a name, so they come last


def split_cells(line: str, delimiter: str) -> list[str]:
    """The cells of a line, unquoted and trimmed, less any empty ones at its end."""
    if '"' in line:
        try:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            cells = [line]
    else:
        cells = line.split(None if delimiter == " " else delimiter)
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells
