"""Algorithm 3, for any slack: what Theorems 4.5 and 4.6 and the conclusion share."""

from hereditary_mms_proofs.checkers.steps import Argument, Change, Facts, LogBound
from hereditary_mms_proofs.claims.counting import DISJOINT

ADJUSTMENT = Facts(
    "An adjustment keeps the estimate above μ, and g = (1 + slack)^adjustments below m",
    where=["slack > 0", "mu > 0", "est > (1 + slack)*mu", "g >= 1", "m >= est*g/mu"],
    define={"est2": "safe_factor(slack)*est", "g2": "(1 + slack)*g"},
    lines=["est2 > mu", "est2*g2 <= m*mu", "g2 < m"],
    too_strong=Change({"safe_factor(slack)": "(1 - slack)"}),
)

LOG_OF_SLACK = LogBound("ln(1 + x) > x/(1 + x)", "x/(1 + x)")
MACLAURIN = LogBound("The first two terms of the Maclaurin series stay below it", "x - x**2/2")

UNLIKED = Argument(
    "An independent bundle that a waiting agent does not like is small enough",
    let="C: bundle; t cut: real",
    assume=["indep(C)", "v(C) < t", "cut >= 0"],
    show=["w(C) <= t + cut"],
    too_strong=Change({"indep(C)": "True"}, "the bundle may be dependent"),
)

FEWER_AGENTS = Argument(
    "Setting agents aside lowers nobody's share",
    let="n n2: int; mu: real; P: int -> bundle",
    assume=[DISJOINT, "all(v(P(j)) >= mu for j in range(n))", "1 <= n2 <= n"],
    show=[DISJOINT.replace("range(n)", "range(n2)"), "all(v(P(j)) >= mu for j in range(n2))"],
)

STEPS = (FEWER_AGENTS, UNLIKED, ADJUSTMENT)
LINKS = (
    "By induction on the adjustments, from μ ≤ μ* ≤ mμ (Lemma 4.4) and g = 1: a divider fails "
    "only with an estimate above (1 + slack)μ, so μ* ≥ μ throughout.",
    "Taking logarithms of g < m bounds an agent's adjustments by ln m / ln(1 + slack), which "
    "also bounds the length of her estimate as a fraction.",
    "In the last round everyone gets αμ* ≥ αμ, as in Theorem 2.3. Each earlier round adjusts one "
    "estimate, and a round takes polynomial time.",
    "Agents with share 0 are set aside. The others' shares can only grow, and the oracles' error "
    "is small enough for fewer agents. If one agent remains, her oracle's answer on all items is "
    "worth at least (1 − ε)μ ≥ αμ.",
)
