"""What was understood of a lesson, for its author: each step's game and answer."""

from sbag_core.model.notation import write_mix
from sbag_core.teaching.lessons.lesson_game import LessonGame
from sbag_core.teaching.lessons.step import Activity, Goal, Lesson, LessonStep, NumberQuestion


def outline(lesson: Lesson) -> list[str]:
    """Return a line for each step."""
    return [
        f"{number}. {step.title} ({step.game.describe()}): {_answer(step)}"
        for number, step in enumerate(lesson.steps, 1)
    ]


def _answer(step: LessonStep) -> str:
    task, game = step.task, LessonGame(step.game, fractions=False)
    if isinstance(task, Activity):
        return "nothing to answer"
    if isinstance(task, NumberQuestion):
        return f"the answer is {task.written}"
    if isinstance(task, list):
        return f"the answer is {' or '.join(option.label for option in task if option.is_right)}"
    way = write_mix(step.game.named(task.solution.mix), "prose", short=True)
    if task.solution.forced is not None:
        way = " + ".join(step.game.reply_names(task.solution.forced))
    if isinstance(task, Goal):
        return f"{way} {'beats' if task.must_beat else 'reaches'} {game.style(task.value)}"
    return f"{way} makes the follower switch"
