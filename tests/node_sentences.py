"""Read the sentences that the node methods and the homework checker share, and say what they must tell."""

import re

import recalculation
from recalculation import says

REACH_PHRASES = {
    "slack": "{constraint} has slack {slack}",
    "no gain": "No free variable can raise this slack",
    "gains": "Changing the free [variable|variables] {variables} raises this slack by {amounts:numbers}",
    "enough": ", to {sum}",
    "at best": "At best, changing the free [variable|variables] {variables} raises this slack to {sum}",
    "stays violated": "stays violated",
}
FREE_VALUE_PHRASES = {
    "all free at": "[with |Having |(]every free variable at {value}",
    "some free at 1": "{variables} at 1 and every other free variable at 0",
}


_CHANGES = r"((?:x\d+(?:, | and ))*x\d+) to ([01])\b"


class Wording(recalculation.Wording):
    """This reads the words for the combination in which no variable is 1 as the empty set.

    It also takes the new values out of "changing x1 and x3 to 0", and checks them against the combination `ones`.
    """

    ones = None

    def read(self, text, example):
        text = re.sub("(combination|solution) with every variable at 0", r"\1 ∅", text)
        assert not re.search(r"free variables? x\d+(?:(?:, | and )x\d+)* raises", text), text
        for names, value in re.findall(_CHANGES, text) if self.ones is not None else ():
            for name in re.findall(r"x\d+", names):
                assert int(value) == (example.names.index(name) not in self.ones), text
        return super().read(re.sub(_CHANGES, r"\1", text), example)


def z_terms(example, ones):
    """List the terms of a combination's z, as the objective was typed."""
    terms = [example.shown(example.costs[j]) - example.constant for j in ones]
    return ([*terms, example.constant] if example.constant else terms) or [0]


def about_free_values(example, free):
    ones = [j for j in free if example.costs[j] < 0]
    if 0 < len(ones) < len(free):
        return says("some free at 1", variables=ones)
    return says("all free at", value=int(bool(ones)))


def about_gains(gains):
    return says("gains", variables=list(gains), amounts=list(gains.values())) if gains else says("no gain")


def about_a_reach(i, slack, gains):
    terms, told = [slack, *gains.values()], says("slack", constraint=i, slack=slack)
    if sum(terms) >= 0:
        return told + about_gains(gains) + says("enough", sum=terms)
    if not gains:
        return told + says("no gain") + says("stays violated")
    return told + says("at best", variables=list(gains), sum=terms) + says("stays violated")
