"""Records as polars frames. Workers import this, so it imports no database."""

from collections.abc import Iterator, Mapping
from operator import itemgetter
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from polars import DataFrame

    from .records import Columns, Record, Records


class Frames(Mapping[str, "DataFrame"]):
    """A document's rows, by table. They stay packed on their way through a pipe and the disk."""

    def __init__(self, packed: dict[str, bytes]) -> None:
        self.packed = packed

    def with_table(self, table: str, frame: "DataFrame") -> "Frames":
        return Frames(self.packed | {table: _packed(frame)})

    @property
    def size(self) -> int:
        return sum(map(len, self.packed.values()))

    def __getitem__(self, table: str) -> "DataFrame":
        import polars as pl

        return pl.read_ipc_stream(self.packed[table])

    def __contains__(self, table: object) -> bool:
        return table in self.packed

    def __iter__(self) -> Iterator[str]:
        return iter(self.packed)

    def __len__(self) -> int:
        return len(self.packed)


def frames_of(document_id: str, records: "Records") -> Frames:
    return Frames({table: _packed(frame_of(rows, document_id=document_id)) for table, rows in records.items() if rows})


def frame_of(rows: "list[Record] | Columns", **constants: str) -> "DataFrame":
    import polars as pl

    columns = rows if isinstance(rows, dict) else {name: [*map(itemgetter(name), rows)] for name in rows[0]}
    count = len(next(iter(columns.values())))
    return pl.DataFrame(columns | {name: [value] * count for name, value in constants.items()})


def _packed(frame: "DataFrame") -> bytes:
    return frame.write_ipc_stream(None, compression="lz4").getvalue()
