import pytest

from sbag_core.explain.document import Sum, to_markdown
from sbag_core.lessons.catalogue import LESSONS, lesson
from tests.explain.typeset import check_printed


@pytest.mark.parametrize("fractions", [False, True])
@pytest.mark.parametrize("key", LESSONS)
def test_each_lesson_step_can_be_got_right_and_wrong(key, fractions):
    for step in lesson(key, fractions).steps:
        reveals = [step.reveal(choice) for choice in range(len(step.options))]
        assert {reveal.right for reveal in reveals} == {True, False}
        assert len(set(step.options)) == len(step.options)


@pytest.mark.parametrize("fractions", [False, True])
def test_every_sum_in_a_lesson_is_checked(fractions):
    def checked(step):
        """The most sums that any answer shows."""
        counts = []
        for choice in range(len(step.options)):
            sums = [block for block in step.reveal(choice).blocks if isinstance(block, Sum)]
            counts.append(check_printed(to_markdown("", sums)))
            # A lone number is printed without an equation.
            assert counts[-1] == sum(line.expression != line.result for line in sums)
        return max(counts)

    assert {key: list(map(checked, lesson(key, fractions).steps)) for key in LESSONS} == {
        "reach": [1, 2, 1],
        "mixing": [0, 0, 2],
        "restraint": [0, 0, 0],
        "no-pure": [0, 0, 2],
        "hardness": [0, 1, 0],
    }


def test_the_lessons_right_answers():
    answers = {
        key: [
            [text for k, text in enumerate(step.options) if step.reveal(k).right]
            for step in lesson(key, False).steps
        ]
        for key in LESSONS
    }
    assert answers["reach"] == [["0.96"], ["0.512"], ["2.08"]]
    assert (answers["mixing"][1][0], answers["mixing"][1][-1], answers["mixing"][2]) == (
        "0.1",
        "0.9",
        ["u3"],
    )
    assert answers["restraint"] == [["0"], ["{u1}", "{u3}"], ["0"]]
    assert answers["no-pure"][:2] == [["{u1, u2, u4}"], ["1/3"]]
    assert answers["hardness"] == [["{Left, Right}"], ["1"], ["17,310,309,456,440"]]
