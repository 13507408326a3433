"""Proofs from local data: the paper's Algorithms 2 and 3."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from stanley.core.prose import Sentence
from stanley.core.rings import Rational
from stanley.local.places import Place
from stanley.proofs.base import Proof


@dataclass(frozen=True)
class LocalObstruction(Proof):
    """``L`` has a solution that is not a Puiseux series at ``place``."""

    place: Place
    exponents: tuple[Rational, ...]
    """The rational ones, with their multiplicities."""

    @property
    def is_algebraic(self) -> bool:
        return False


@dataclass(frozen=True)
class TooFewExponents(LocalObstruction):
    """The distinct rational exponents at one place are fewer than the order."""

    kind = "too-few-exponents"
    theorem = (
        "the minimal operator of an algebraic series is Fuchsian, with distinct rational exponents"
        " at every place (Fuchs)"
    )
    order: int
    is_regular: bool

    def sentences(self) -> Iterator[Sentence]:
        if not self.is_regular:
            template = "At {}, $L$ has an irregular singularity; its rational exponents are: {}."
        elif len(self.exponents) < self.order:
            template = "At {}, $L$ has an irrational exponent; its rational exponents are: {}."
        else:
            template = "At {}, $L$ has the exponents {}; a repeated one brings a logarithm."
        yield Sentence(template, self.place, self.exponents)


@dataclass(frozen=True)
class Logarithm(LocalObstruction):
    """A solution has a logarithm at one place."""

    kind = "logarithm"
    theorem = "the minimal operator of an algebraic series has no logarithm at any place"

    def sentences(self) -> Iterator[Sentence]:
        yield Sentence(
            "At {}, $L$ has the exponents {}, and a solution with a logarithm.",
            self.place,
            self.exponents,
        )


@dataclass(frozen=True)
class NoAlgebraicFactor(Proof):
    """``obstruction`` rules out the high orders for an algebraic ``f``, and the rest fail too.

    With no ``degrees``, Fuchs' relation alone excludes them. Otherwise no operator of these
    degrees annihilates ``f`` modulo ``prime`` and ``z^precision``.
    """

    kind = "no-algebraic-factor"
    obstruction: Proof
    highest_order: int
    uses_classes: bool
    degrees: tuple[int, ...] = ()
    prime: int | None = None
    precision: int | None = None

    @property
    def is_algebraic(self) -> bool:
        return False

    def sentences(self) -> Iterator[Sentence]:
        yield from self.obstruction.sentences()
        if not self.highest_order:
            yield Sentence("So $L$ has no algebraic solution but $0$, and $f$ is not $0$.")
            return
        yield Sentence(
            "If $f$ were algebraic, its minimal operator would be a right factor of $L$ with only"
            " algebraic solutions, hence of order at most {}, with distinct rational exponents"
            " taken from those of $L$ at every place.",
            self.highest_order,
        )
        if not self.degrees:
            yield Sentence("No such choice of exponents satisfies Fuchs' relation.")
            return
        yield Sentence(
            "Fuchs' relation bounds its order by {} and its degree by {}. No such operator"
            " annihilates $f$: the linear system from {} terms has full rank modulo {}.",
            len(self.degrees) - 1,
            max(self.degrees),
            self.precision,
            self.prime,
        )


@dataclass(frozen=True)
class LocalTestsPass(Proof):
    """Every solution is a Puiseux series at every place: Algorithm 3 says "algebraic"."""

    kind = "local-tests-pass"
    theorem = "the Christol-Andre conjecture, part (3), which is not proved"
    assumptions = (
        "the series is globally bounded",
        "the Christol-Andre conjecture (a globally bounded D-finite series whose minimal operator"
        " has no logarithm at 0 is algebraic)",
    )

    @property
    def is_algebraic(self) -> bool:
        return True

    def sentences(self) -> Iterator[Sentence]:
        yield ALL_LOCAL_TESTS_PASS


ALL_LOCAL_TESTS_PASS = Sentence(
    "The minimal operator of $f$ is Fuchsian, and at every place it has distinct rational"
    " exponents and no logarithm."
)
