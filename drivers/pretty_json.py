"""JSON that is spread over many lines, gathered into one line an object."""

from drivers.lines import MAX_LINE_BYTES


class PrettyJson:
    def __init__(self) -> None:
        self.depth = 0
        self._parts: list[str] = []
        self.size = 0

    def gather(self, line: str) -> str | None:
        """The whole object, once this line closes it. A line that cannot be part of one is handed back."""
        if self.depth and not self._fits(line):
            return self._reset(line)
        self._parts.append(line)
        self.size += len(line)
        self.depth += line.count("{") - line.count("}")
        if self.depth > 0 and self.size < MAX_LINE_BYTES and len(self._parts) < 20_000:
            return None
        return self._reset("".join(self._parts))

    def _fits(self, line: str) -> bool:
        return self._parts[-1].endswith(("[", ",", ":")) if line[0] == "{" else line[0] in '"}[]-0123456789tfn'

    def _reset(self, line: str) -> str:
        self.depth, self._parts, self.size = 0, [], 0
        return line
