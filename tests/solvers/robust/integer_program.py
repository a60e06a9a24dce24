"""The robust value from its definition, as one integer program. It shares no code with the core."""

import highspy


def _coefficient(share):
    return float(share) if share > 1e-11 else 0.0


def robust_value(reference, slack):
    sets, replies = reference.choices("leader"), reference.choices("follower")
    unit = reference.total or 1
    table = [[reference.payoffs({s: 1}, y) for s in sets] for y in replies]
    highs = highspy.Highs()
    highs.silent()
    for name in ("mip_feasibility_tolerance", "primal_feasibility_tolerance"):
        highs.setOptionValue(name, 1e-10)
    for name in ("mip_rel_gap", "mip_abs_gap"):
        highs.setOptionValue(name, 0.0)
    highs.setOptionValue("presolve", "off")
    # HiGHS objects to a coefficient below this, so smaller payoffs count as 0.
    highs.setOptionValue("small_matrix_value", 1e-12)
    weights = [highs.addVariable(0, 1) for _ in sets]
    top, worst = highs.addVariable(0, 1), highs.addVariable(0, 1)
    highs.addConstr(sum(weights) == 1)
    are_best = []
    for row in {tuple(row) for row in table}:
        f, g = (
            sum(_coefficient(cell[player] / unit) * x for cell, x in zip(row, weights, strict=True))
            for player in (0, 1)
        )
        is_best, is_deterred = highs.addBinary(), highs.addBinary()
        are_best.append(is_best)
        highs.addConstr(top - g <= 1 - is_best)
        highs.addConstr(top - g >= float(slack / unit) * is_deterred)
        highs.addConstr(worst <= f + is_deterred)
    highs.addConstr(sum(are_best) == 1)
    highs.maximize(worst)
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getObjectiveValue() * float(unit)
