"""Digits and verdicts large enough to read from across the bridge."""

from itertools import zip_longest

_FONT = {
    "0": "### #.# #.# #.# ###",
    "1": ".#. ##. .#. .#. ###",
    "2": "### ..# ### #.. ###",
    "3": "### ..# ### ..# ###",
    "4": "#.# #.# ### ..# ..#",
    "5": "### #.. ### ..# ###",
    "6": "### #.. ### #.# ###",
    "7": "### ..# ..# ..# ..#",
    "8": "### #.# ### #.# ###",
    "9": "### #.# ### ..# ###",
    ".": ". . . . #",
    "-": "... ... ### ... ...",
    " ": ". . . . .",
    "A": ".##. #..# #### #..# #..#",
    "C": ".### #... #... #... .###",
    "D": "###. #..# #..# #..# ###.",
    "E": "#### #... ###. #... ####",
    "G": ".### #... #.## #..# .###",
    "I": "### .#. .#. .#. ###",
    "K": "#..# #.#. ##.. #.#. #..#",
    "L": "#... #... #... #... ####",
    "N": "#...# ##..# #.#.# #..## #...#",
    "O": ".##. #..# #..# #..# .##.",
    "P": "###. #..# ###. #... #...",
    "R": "###. #..# ###. #.#. #..#",
    "S": ".### #... .##. ...# ###.",
    "T": "##### ..#.. ..#.. ..#.. ..#..",
    "U": "#..# #..# #..# #..# .##.",
    "W": "#...# #...# #.#.# #.#.# .#.#.",
}
_HALVES = {("#", "#"): "█", ("#", "."): "▀", (".", "#"): "▄", (".", "."): " "}
_SCALES = (4, 2, 1)


def big_text(text: str, width: int, height: int) -> list[str]:
    """Return the largest lettering that fits, down to the text itself."""
    if not set(text) <= _FONT.keys():
        return [" ".join(text)]
    rows = [".".join(_FONT[character].split()[row] for character in text) for row in range(5)]
    for scale in _SCALES:
        if len(rows[0]) * scale <= width and 5 * scale <= 2 * height:
            return half_blocks(["".join(dot * scale for dot in row) for row in rows for _ in range(scale)])
    return [text]


def half_blocks(dots: list[str]) -> list[str]:
    """Return rows of `#` and `.` as block characters, two rows to a line."""
    pairs = zip_longest(dots[::2], dots[1::2], fillvalue="." * len(dots[0]))
    return ["".join(_HALVES[pair] for pair in zip(upper, lower, strict=True)) for upper, lower in pairs]
