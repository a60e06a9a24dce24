"""Each solver's method in a few lines, for the replay. A step names the line that it is on.

The last line is always the one that returns. A line that starts with spaces is inside a loop.
"""

EXACT = (
    "Start from Greedy's set, and bound what each reply could leave the leader.",
    "While some reply y has a bound above the best value so far:",
    "  maximise f(x, y) over mixes x, such that g(x, y) ≥ g(x, y′) for every reply y′,",
    "  and let that LP's multipliers lower the other replies' bounds.",
    "Of the best mixes, take the one that keeps the follower farthest from switching.",
    "Return it.",
)
MULTIPLE_LP = (
    "For each reply y:",
    "  maximise f(x, y) over mixes x, such that g(x, y) ≥ g(x, y′) for every reply y′.",
    "Take the LP with the best value, and its steadiest mix.",
    "Return it.",
)
DISJOINT_LP = (
    "For each reply y:",
    "  maximise f over the media's probabilities r, within the budget, such that no swap of one "
    "medium in y earns the follower more.",
    "Take the r of the LP with the best value.",
    "Split r into sets, each with a weight.",
    "Return that mix.",
)
BEST_PURE = (
    "For each set S that could be best:",
    "  find the follower's best response to S, and keep S if it leaves the leader most so far.",
    "Return the set that was kept.",
)
GREEDY = (
    "Start with no media. While the budget allows:",
    "  add the medium that raises the leader's reach most.",
    "Return that set.",
)
APPROX = (
    "Give every reply the same weight. In each round:",
    "  build a set greedily against the replies' weights, then shift weight to the replies that "
    "do well against that set.",
    "Return the even mix of the rounds' sets.",
)
HEURISTIC = (
    "In round i, start an empty set S, which will get 1/i of the weight. While the budget allows:",
    "  find the medium for S that makes the mix worth most, after the follower's best response;",
    "  add it if that is no worse,",
    "  and otherwise end the round.",
    "Go back to the best mix that any round ended with.",
    "Return it.",
)
ROBUST = (
    "Start from Greedy's set, and bound what each reply could leave the leader.",
    "While some case has a bound above the best worst value so far:",
    "  maximise t over mixes x, where its reply y is best and f(x, y) ≥ t;",
    "  if a reply within the slack leaves less than t, split the case: deter that reply, or make "
    "it leave t too.",
    "Return the mix with the best worst value.",
)
