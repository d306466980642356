"""The buckling problem of a case, with its critical loads as numbers."""

from sympy import Expr, Symbol

from derive.errors import DeriveError
from derive.mechanics.chain import Chain
from derive.mechanics.numeric.spectrum import DIGITS, Spectrum
from derive.mechanics.problem.admissible import check_admissible
from derive.mechanics.problem.structure import Structure
from derive.model.case import Case
from derive.model.options import Options


class Problem(Structure):
    """The member under its axial loads alone. If it has parameters, `spectrum` belongs to their sample values."""

    def __init__(self, case: Case, options: Options) -> None:
        super().__init__(case, options, is_bent=False)
        if not self.chain.has_axial_force and not any(self.loading.forces):
            fault = "every load is zero" if case.loads else "there is no load"
            raise DeriveError(f"[[load]]: {fault}, so nothing is bent or in compression. Give the member a load.")
        self.sample, self.spectrum = self._solved_sample()
        self.sampled, self.working_load = self.spectrum.chain, self.spectrum.loads[0]

    def spectrum_of(self, scaled: Chain, wanted: int = 1, digits: int = 8) -> Spectrum:
        check_admissible(scaled, self.places)
        return Spectrum(scaled, wanted, digits)

    def _solved_sample(self) -> tuple[dict[Symbol, Expr], Spectrum]:
        failure = None
        for sample in self.samples():
            scaled = self.scaled.mapped(lambda value, sample=sample: value.xreplace(sample))  # type: ignore[misc]
            try:
                return sample, self.spectrum_of(scaled, 1 if self.parameters else self.options.modes, DIGITS)
            except DeriveError as error:
                if not self.parameters:
                    raise
                failure = failure or error
        raise failure or AssertionError
