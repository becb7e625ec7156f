"""The slips that a student's own working rules out, so that they need not be solved for."""

from functools import cached_property

from ..solvers.hand.recorder import Slip
from ..solvers.loads import Misfit, Temperature
from ..solvers.mistakes.actions import load_at
from ..solvers.mistakes.layouts import ADDED_RESTRAINTS
from ..solvers.mistakes.methods import SWAPPED
from ..solvers.quantities import Stage, results
from .follow_through import MOTIONS, Chain
from .lone_slips import lone_slip
from .work import Work

BY_STATICS = ("Rx_", "Ry_", "Rz_", "V_", "Mmax_", "Mmin_")


class Screen:
    def __init__(self, work: Work, chain: Chain) -> None:
        self._work, self._chain, self._structure = work, chain, work.variant.model

    def allows_action(self, slip: Slip) -> bool:
        """A slip in one force or couple leaves the other members following from the displacements."""
        if not slip.place or not slip.mistake.startswith(("load-", "partial-load-")) or not self._nothing_follows:
            return True
        return isinstance(load_at(self._structure, slip.place), (Temperature, Misfit))

    def allows_layout(self, slip: Slip) -> bool:
        """Other rigidities or fewer restraints leave statics sound. More restraints leave the members following."""
        return not (self._nothing_follows if slip.mistake in ADDED_RESTRAINTS else self.statics_fails)

    def allows_method(self, slip: Slip) -> bool:
        """Swapped cosines spoil the statics, but only of the bars that have them."""
        if slip.mistake != SWAPPED:
            return not self.statics_fails
        return slip.place not in self._structure.members or not self._members_fail

    @cached_property
    def _nothing_follows(self) -> bool:
        """Both links are broken everywhere, so one miscopied number cannot hide a slip."""
        work, chain = self._work, self._chain
        holding = (q for q, value in chain.led_to.items() if q not in chain.repeats and work.fits(q, value))
        return self.statics_fails and self._members_fail and not any(holding)

    @cached_property
    def statics_fails(self) -> bool:
        """The member forces are all given, two or more reactions are wrong, and none follows from those forces."""
        later = [quantity for quantity in self._work.wrong if quantity.startswith(BY_STATICS)]
        if len(later) < 2 or not self._chain.consistent.isdisjoint(later):
            return False
        return all(map(self._is_settled, self._member_forces))

    @cached_property
    def _members_fail(self) -> bool:
        """The displacements are all given, and most member forces, three at least, do not follow from them."""
        work, chain = self._work, self._chain
        if not all(name.startswith(MOTIONS) and self._is_settled(name) for name in chain.unknowns):
            return False
        forces = [quantity for quantity in self._member_forces if quantity in work.given]
        astray = chain.astray(q for q in forces if q in work.wrong)
        is_most = len(astray) >= 3 and 2 * len(astray) > len(forces)
        return is_most and not any(lone_slip(work, name) for name in chain.unknowns if name in work.wrong)

    def _is_settled(self, quantity: str) -> bool:
        """Given, or not asked because it is zero."""
        run = self._chain.run
        is_zero = run is not None and run.values.get(quantity) == 0
        return quantity in self._work.given or (is_zero and quantity not in self._work.blank)

    @cached_property
    def _member_forces(self) -> list[str]:
        return [name for name, result in results(self._structure).items() if result.stage == Stage.MEMBER_FORCE]
