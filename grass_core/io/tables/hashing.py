"""Numbering millions of short names.

Arrow's dictionary encoding waits on memory twice for each cell. Here a name is its own key, of a few machine
words, and the table is fetched for many cells at once.
"""

from typing import Any

import numpy as np

from ...arrays import Array, Indices, looked_up
from ...compiled import kernel

_MAX_WORDS = 4
_BATCH = 128


def encode(column: Any) -> tuple[Any, Indices] | None:
    """The distinct names in an Arrow column of text, and each cell's place among them. None if some are long."""
    import pyarrow as pa

    chunks = [_buffers(chunk) for chunk in column.chunks if len(chunk)]
    # The last byte of a key is the length plus one, so that no key is zero like an empty slot.
    words = max(int(np.diff(offsets).max()) for offsets, _ in chunks) // 8 + 1
    if words > _MAX_WORDS:
        return None
    slots, bits = np.empty(len(column), np.uint32), 15
    while (table := _fill(chunks, bits, words, slots)) is None:
        bits += 2
    used = np.flatnonzero(table[:, -1])
    # Sorting the keys now is quicker than sorting the names, and renumbering every cell, later.
    used = used[np.lexsort(table.take(used, axis=0).byteswap().T[::-1])]
    keys = table.take(used, axis=0).view(np.uint8)
    lengths = keys[:, -1] - 1
    offsets = np.append(0, np.cumsum(lengths, dtype=np.int64))
    text = keys[np.arange(8 * words, dtype=np.uint8) < lengths[:, None]]
    names = pa.LargeStringArray.from_buffers(len(used), pa.py_buffer(offsets), pa.py_buffer(text))
    code_of_slot = np.empty(len(table), np.int32)
    code_of_slot[used] = np.arange(len(used))
    return names, looked_up(code_of_slot, slots)


def _buffers(chunk: Any) -> tuple[Array, Array]:
    _, offsets, text = chunk.buffers()
    return np.frombuffer(offsets, np.uint32, len(chunk) + 1, 4 * chunk.offset), np.frombuffer(text, np.uint8)


def _fill(chunks: list[tuple[Array, Array]], bits: int, words: int, slots: Array) -> Array | None:
    """An open-addressed table of the names, with each cell's row in `slots`. None if it would be half full."""
    table, room, start = np.zeros((2**bits, words), np.uint64), 2 ** (bits - 1), 0
    for offsets, text in chunks:
        room = _insert(offsets, text, table, 64 - bits, room, slots[start:])
        if room == 0:
            return None
        start += len(offsets) - 1
    return table


@kernel
def _insert(offsets: Array, text: Array, table: Array, shift: int, room: int, slots: Array) -> int:
    """Returns the room that is left."""
    words, last = table.shape[1], np.uint64(len(table) - 1)
    keys, fetched = np.empty((_BATCH, words), np.uint64), np.empty(_BATCH, np.uint64)
    letters = keys.view(np.uint8)
    for first in range(0, len(offsets) - 1, _BATCH):
        count = min(_BATCH, len(offsets) - 1 - first)
        starts, found = offsets[first:], slots[first:]
        keys[:] = 0
        for k in range(count):
            length = starts[k + 1] - starts[k]
            for place in range(length):
                letters[k, place] = text[starts[k] + place]
            letters[k, 8 * words - 1] = length + 1
        for k in range(count):
            digest = np.uint64(0)
            for word in range(words):
                digest = (digest ^ keys[k, word]) * np.uint64(0x9E3779B97F4A7C15)
                digest ^= digest >> np.uint64(32)
            found[k] = (digest * np.uint64(0xBF58476D1CE4E5B9)) >> np.uint64(shift)
        # No branch depends on these loads, so the processor overlaps their waits.
        for k in range(count):
            fetched[k] = table[found[k], words - 1]
        for k in range(count):
            slot, mark = np.uint64(found[k]), fetched[k]
            while mark != 0 or table[slot, words - 1] != 0:
                difference = np.uint64(0)
                for word in range(words):
                    difference |= table[slot, word] ^ keys[k, word]
                if difference == 0:
                    break
                slot, mark = (slot + np.uint64(1)) & last, np.uint64(0)
            else:
                for word in range(words):
                    table[slot, word] = keys[k, word]
                room -= 1
                if room == 0:
                    return 0
            found[k] = slot
    return room
