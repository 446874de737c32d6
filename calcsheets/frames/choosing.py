"""Which hand methods work a frame: those that are named, and the first that fits if the choice is left open."""

from collections.abc import Sequence

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.design.live.again import HandMethod
from calcsheets.frames.offers import Method, Offers
from calcsheets.frames.outcome import AUTO, ENGINE, Worked
from calcsheets.frames.results.alone.methods import in_final_states
from calcsheets.handcalc.scope import OutOfScope, TooLarge
from calcsheets.model.problems import refusal
from calcsheets.working.document import Working

BY_COMPUTER = "The results come from a computer analysis by the stiffness method"


class Choice:
    """``named`` are the methods asked for or, failing those, the ones whose own sheets have rows.

    Notes and warnings on methods that are not used go to ``working``.
    """

    def __init__(self, analysis: Analysis, asked: Sequence[Method], offers: Offers, working: Working) -> None:
        self.analysis, self.offers, self.working = analysis, offers, working
        self._asked = [method for method in asked if method.name != AUTO]
        self._is_automatic = len(self._asked) < len(asked)
        self.named = self._asked or [method for method in offers.methods if self._filled_sheets(method)]
        self.done: dict[str, Worked] = {}
        self._warn_of_unused_sheets()

    def run(self, static: bool) -> None:
        """``static`` is whether the load cases are to be solved. Raises InputError if a named method does not fit."""
        if static and self._leaves_it_to_auto:
            self._run_automatic()
        elif static and not self.named:
            self._run_first_that_fits(self._defaults(), says_why=True)
        for method in self.named:
            if method.load is not None and method.name not in self.done:
                self._run_named(method)

    @property
    def names_the_engine(self) -> bool:
        return any(method.name == ENGINE for method in self.named)

    @property
    def leading(self) -> HandMethod | None:
        """The method from which the results follow, if any solved the load cases."""
        loaders = {method.name: method.load for method in self.offers.methods}
        for name, worked in self.done.items():
            if worked.answers and (load := loaders[name]) is not None:
                return HandMethod(name, load(), worked.tolerance)
        return None

    @property
    def _leaves_it_to_auto(self) -> bool:
        """Rows in a method's own sheet settle the choice, if that method solves the load cases."""
        is_settled = not self._asked and any(method.static for method in self.named)
        return self._is_automatic and not is_settled

    def _defaults(self) -> list[Method]:
        return [method for method in self.offers.methods if method.default]

    def _run_automatic(self) -> None:
        by_name = {method.name: method for method in self.offers.methods}
        try:
            preferred = self.offers.preferred(self.analysis.in_parts)
        except TooLarge as reason:
            if not self._asked:
                self.working.omit(f"There is no hand working, because {reason}. {BY_COMPUTER}.")
            return
        self._run_first_that_fits([by_name[name] for name in preferred], says_why=False)

    def _run_named(self, method: Method) -> None:
        """One whose tables would be too large, or cannot hold the model, is left out with a warning."""
        try:
            self.done[method.name] = self._work(method)
        except TooLarge as reason:
            note = f"There is no {method.name} working, because {reason}."
            self.working.omit(f"{note} {BY_COMPUTER}, unless another method gives them.")
            self.working.warnings.append((None, note))
        except OutOfScope as reason:
            found, _ = self._first_that_fits([other for other in self._defaults() if other is not method])
            fitting = next(iter(found), ENGINE)
            message = f"The method '{method.name}' does not fit this model: {reason}. The method '{fitting}' does."
            raise refusal(reason.cell, message) from None

    def _run_first_that_fits(self, methods: list[Method], says_why: bool) -> None:
        """The reasons for passing over a method are given if none fits, and otherwise only if ``says_why``."""
        found, passed_over = self._first_that_fits(methods)
        self.done |= found
        reasons = []
        for reason, names in passed_over.items():
            reasons.append(f"There is no {' or '.join(names)} working, because {reason}.")
        if not found:
            if len(passed_over) == 1:
                reasons = [f"There is no hand working, because {next(iter(passed_over))}."]
            self.working.omit(" ".join([*reasons, f"{BY_COMPUTER}."]))
            self.analysis.forget_live()
        elif says_why:
            for sentence in reasons:
                self.working.omit(sentence)

    def _first_that_fits(self, methods: list[Method]) -> tuple[dict[str, Worked], dict[str, list[str]]]:
        """One method's working, or none; and the names of those that were passed over, by their reason."""
        passed_over: dict[str, list[str]] = {}
        for method in methods:
            if self.analysis.frame.second_order and not method.second_order:
                continue
            try:
                return {method.name: self._work(method)}, passed_over
            except OutOfScope as reason:
                passed_over.setdefault(str(reason), []).append(method.name)
        return {}, passed_over

    def _work(self, method: Method) -> Worked:
        analysis = self.analysis
        assert method.load is not None
        method.check_that_it_carries(analysis.frame)
        if analysis.superposes or not method.static:
            return method.load()(analysis.in_parts)
        return in_final_states(method.load(), analysis.in_parts, self._filled_sheets(method))

    def _filled_sheets(self, method: Method) -> list[str]:
        return [sheet for sheet in method.own_sheets if self.analysis.inputs[sheet]]

    def _warn_of_unused_sheets(self) -> None:
        for method in self.offers.methods:
            if method in self.named:
                continue
            owner = f"the method '{method.name}'"
            message = f"The sheet is not used, because it belongs to {owner}. Ask for that method too."
            self.working.warnings += [(sheet, message) for sheet in self._filled_sheets(method)]
