"""The file's first rows, and what each column is taken for, which the clerk can change."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from bill_estimator.gui.widgets.choices import Choice
from bill_estimator.gui.widgets.column_chooser import ColumnChooser
from bill_estimator.gui.widgets.controls import button, check_box, column, label
from bill_estimator.gui.widgets.flow import flow
from bill_estimator.tables.formats.rows import letter_of
from bill_estimator.tables.headings import ROLES, USED_FIGURES
from bill_estimator.tables.roles import UNUSED
from bill_estimator.usage.model import SeenTable

_ONCE = set(ROLES) - {"part", "start", "end", "unit", "meter", "service", "estimated"}


class TablesPanel(QWidget):
    changed = Signal(bool)  # whether it is now another column that is the usage

    def __init__(self) -> None:
        super().__init__()
        self._tables: Sequence[SeenTable] = ()
        self._at = 0
        # Once a table is touched, all of its roles are as shown, and none is guessed again.
        self._said: dict[int, dict[int, str]] = {}
        self._picker = Choice("Table", lambda key: self._show(int(key)))
        self._picker.setMinimumContentsLength(32)
        self._all = check_box("Change every table with these headings", lambda _: None)
        self._undo = button("Undo my changes", self._start_again, "link")
        self._chooser = ColumnChooser(ROLES, _ONCE)
        self._chooser.changed.connect(self._chosen)
        hint = label("If a column is taken for the wrong thing, change it.", "muted")
        hint.setMinimumHeight(self._picker.sizeHint().height())
        self.setLayout(column(flow(self._picker, hint, self._all, self._undo), self._chooser, spacing=2))

    @property
    def answers(self) -> tuple[str, ...]:
        """As `--column` takes them."""
        return tuple(
            f"{role}={number}:{letter_of(index)}"
            for number, roles in self._said.items()
            for index, role in roles.items()
        )

    def show_tables(self, tables: Sequence[SeenTable], troubled: SeenTable | None) -> None:
        """It turns to the table that stopped the reading, and at first to one that is used."""
        is_first, self._tables = not self._tables, [table for table in tables if table.columns]
        self.setVisible(bool(self._tables))
        if troubled in self._tables:
            self._at = self._tables.index(troubled)
        elif is_first:
            self._at = next((at for at, table in enumerate(self._tables) if _usage_in(_roles(table))), 0)
        if self._tables:
            self._show(min(self._at, len(self._tables) - 1), is_same=not is_first and not troubled)

    def say(self, table: SeenTable, roles: Mapping[int, str]) -> None:
        """An answer to the question of which column is the usage. With no roles, the table is left out."""
        self._show(self._tables.index(table), is_same=True)
        now = _roles(table)
        if roles:
            self._said |= {
                each.number: self._said.get(each.number, {}) | dict(roles) for each in self._changing()
            }
        else:
            self._said |= {each.number: dict.fromkeys(now, UNUSED) for each in self._changing()}
        self.changed.emit(True)

    def _show(self, at: int, *, is_same: bool = False) -> None:
        self._at, table = at, self._tables[at]
        names = {str(at): _title(each) for at, each in enumerate(self._tables)}
        self._picker.offer(names, str(at))
        self._picker.setVisible(len(names) > 1)
        self._chooser.show_columns(table.columns)
        self._all.setVisible(len(self._alike()) > 1)
        if not is_same:
            self._all.setChecked(all(_roles(each) == _roles(table) for each in self._alike()))
        self._undo.setVisible(bool(self._said))

    def _alike(self) -> list[SeenTable]:
        headings = [each.heading for each in self._tables[self._at].columns]
        return [table for table in self._tables if [each.heading for each in table.columns] == headings]

    def _changing(self) -> list[SeenTable]:
        return self._alike() if self._all.isChecked() else [self._tables[self._at]]

    def _chosen(self) -> None:
        before, roles = _roles(self._tables[self._at]), self._chooser.roles()
        if any(role == "usage" and before[at] not in ("usage", "part") for at, role in roles.items()):
            # A column that is chosen as the usage takes the place of its parts.
            roles = {at: UNUSED if role == "part" else role for at, role in roles.items()}
        for table in self._changing():
            self._said[table.number] = roles
            table.take(roles)
        self._show(self._at, is_same=True)
        self.changed.emit(_usage_in(before) != _usage_in(roles))

    def _start_again(self) -> None:
        self._said = {}
        self.changed.emit(True)


def _roles(table: SeenTable) -> dict[int, str]:
    return {each.index: each.role for each in table.columns}


def _usage_in(roles: Mapping[int, str]) -> set[int]:
    return {at for at, role in roles.items() if role in ("usage", "part")}


def _title(table: SeenTable) -> str:
    used = dict.fromkeys(ROLES[each.role].lower() for each in table.columns if each.role in USED_FIGURES)
    return f"{table.place or 'Table'}: {', '.join(used) if used and not table.trouble else 'not used'}"
