"""The account of what a reading assumed and left out."""

from dataclasses import dataclass, field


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
