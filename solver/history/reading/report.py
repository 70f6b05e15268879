"""The account of what a reading assumed and left out."""

from dataclasses import dataclass, field

from solver.text import printable


@dataclass
class Report:
    notes: list[str] = field(default_factory=list)
    dropped: dict[str, int] = field(default_factory=dict)

    def note(self, sentence: str) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)

    def drop(self, rows: int, reason: str) -> None:
        if rows:
            self.dropped[reason] = self.dropped.get(reason, 0) + int(rows)


def quoted(text: object) -> str:
    """A piece of the user's file, short and printable enough for a message."""
    shown = printable(str(text)[:200])
    return f"“{shown[:79]}…”" if len(shown) > 80 else f"“{shown}”"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")
