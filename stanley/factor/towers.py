"""Adjoining one root after another, without the growth of the defining polynomials."""

from __future__ import annotations

from sage.libs.pari import pari
from sage.rings.number_field.number_field import NumberField
from sage.rings.rational_field import QQ

from stanley.core.rings import Field, Number, Polynomial, QQz
from stanley.factor.fields import Embedding, embedding_by


def adjoin_small_root(irreducible: Polynomial) -> tuple[Field, Embedding, Number]:
    """Return a field with a root of ``irreducible``, the embedding into it, and the root.

    The field has a reduced defining polynomial, since all later arithmetic happens in it.
    """
    monic, base = irreducible.monic(), irreducible.base_ring()
    if monic.degree() == 1:
        return base, base, -monic[0]
    if base is QQ:
        field, root = _reduced_field(monic)
        return field, field, root
    relative = pari([c.__pari__("y") for c in monic.list()]).Polrev("x")
    # A root of `absolute` is the new root plus `shift` times PARI's generator of the base.
    absolute, generator, shift = base.pari_polynomial("y").rnfequation(relative, 1)
    field, primitive = _reduced_field(QQz(absolute))
    old = QQz(generator.lift())(primitive)
    embedding = embedding_by(base, field(QQz(base.gen().__pari__("y").lift())(old)))
    return field, embedding, primitive - int(shift) * old


def _reduced_field(irreducible: Polynomial) -> tuple[Field, Number]:
    small, root = irreducible.numerator().__pari__("z").polredbest(1)
    field = NumberField(QQz(small), "a", check=False)
    return field, field(QQz(root.lift())(field.gen()))
