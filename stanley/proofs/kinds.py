"""Every kind of proof that a certificate may hold."""

from stanley.proofs import algebraic, diagonal, finite, hypergeometric, infinite, local, reductions
from stanley.proofs.base import Proof

_PROOFS: tuple[type[Proof], ...] = (
    reductions.RightFactor,
    reductions.RadicalFactor,
    reductions.PullBack,
    reductions.ExtendConstants,
    reductions.Image,
    local.TooFewExponents,
    local.Logarithm,
    local.NoAlgebraicFactor,
    local.LocalTestsPass,
    algebraic.ZeroSeries,
    algebraic.MinimalPolynomial,
    diagonal.BivariateDiagonal,
    hypergeometric.HypergeometricSeries,
    hypergeometric.HypergeometricBasis,
    hypergeometric.HypergeometricGroup,
    hypergeometric.AbelianGroup,
    finite.Invariants,
    finite.RiccatiSolution,
    finite.SumOfFactors,
    infinite.LargeTrace,
    infinite.NonCommuting,
    infinite.NearIdentity,
)

KINDS = {proof.kind: proof for proof in _PROOFS}
