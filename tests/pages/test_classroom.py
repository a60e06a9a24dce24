"""Several visitors on one real server, with the moves of the classroom benchmark."""

import asyncio

from benchmarks.classroom import SEATS, seated
from benchmarks.server import serve


async def make_every_move(student):
    for move in (student.seat.arrive, *student.seat.moves):
        await student.make(move)
    await student.visitor.leave()


async def hold_class(students):
    await asyncio.gather(*(make_every_move(student) for student in students))


def test_visitors_on_all_pages_at_once_each_get_their_own_market_and_value(tmp_path):
    with serve(tmp_path) as server:
        students = seated(server, len(SEATS))
        asyncio.run(hold_class(students))
    assert "Traceback" not in server.log.read_text()
    for student in students:
        assert len(student.visitor.responses) == 1 + len(student.seat.moves)
        assert not student.visitor.errors
        assert student.leaks() == 0
        if student.seat.shows_value:
            assert student.wrong_values() == 0
