"""The study that the menus are putting together."""

import re
from dataclasses import dataclass, field
from typing import Any

from dswind.api.result import Result
from dswind.api.study import Study
from dswind.menus.session import Session
from dswind.records.choices import Choices
from dswind.records.reservoir import Reservoir
from dswind.records.settings import flag_of
from dswind.records.station import Station
from dswind.study.record import Record, open_record

_USES_RESERVOIR = ("transpose", "waves", "report")


@dataclass
class Work:
    session: Session
    station: Station
    choices: Choices = field(default_factory=Choices)
    reservoir: Reservoir = field(default_factory=Reservoir)
    outputs: list[dict[str, Any]] = field(default_factory=list)

    def study(self) -> Study:
        return Study(self.station.id, **self.choices.to_plain(), **self.reservoir.to_plain())

    def record(self) -> Record:
        return self.session.do(
            lambda: open_record(self.session.library, self.station, self.choices)
        )

    def make(self, product: str, **options: Any) -> Result:
        result: Result = self.session.do(lambda: getattr(self.study(), product)(**options))
        return result

    def note(self, product: str, *destinations: dict[str, Any], **options: Any) -> None:
        """Remember an output, for the commands and the study file that repeat the work."""
        for where in destinations or [{}]:
            output = {"make": product, **{k: v for k, v in options.items() if v}, **where}
            same_file = [
                each
                for each in self.outputs
                if "file" in where and each.get("file") == where["file"]
            ]
            self.outputs = [
                each for each in self.outputs if each != output and each not in same_file
            ] + [output]

    def commands(self) -> list[str]:
        lines = []
        for output in self.outputs:
            options = dict(output)
            product, file = options.pop("make"), options.pop("file", None)
            words = ["dswind", product, self.station.id, *self.choices.to_flags()]
            if product in _USES_RESERVOIR or options.get("reservoir"):
                words += self.reservoir.to_flags()
            for name, value in options.items():
                words += [flag_of(name)] if value is True else [flag_of(name), str(value)]
            lines.append(" ".join(map(_quoted, words + ["-o", str(file)] * bool(file))))
        return lines


def _quoted(word: str) -> str:
    """Double quotes work in every shell that users have; a dollar sign needs single ones."""
    if re.fullmatch(r"[\w./:=+-]+", word):
        return word
    return "'" + word.replace("'", "") + "'" if re.search(r'[$`"!]', word) else f'"{word}"'
