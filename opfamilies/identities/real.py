"""Conjugate terms as cosines and sines."""

from sympy import Add, Dummy, Expr, I, Mul, S, arg, cos, exp, sin, sqrt

from ..qfunctions import qbinomial, qpochhammer


def _polar(factor: Expr) -> tuple[Expr, Expr]:
    """r and t with factor = r exp(I t), where t is 0 unless a power turns."""
    base, e = factor.as_base_exp()
    if isinstance(factor, exp):
        rest, turning = factor.args[0].expand().as_independent(I, as_Add=True)
        return exp(rest), (turning / I).expand()
    if not e.is_integer or (e.is_number and not base.has(exp)):
        return (factor, S.Zero) if not (base == -1 and e.free_symbols) else (S.One, arg(base) * e)
    if base.is_number and base.has(I):
        return sqrt((base * base.conjugate()).expand()) ** e, arg(base) * e
    constant, rest = base.as_coeff_Add()
    ratio, unit = (rest / constant).as_coeff_Mul() if constant else (S.Zero, S.One)
    if isinstance(unit, exp) and unit.has(I) and abs(ratio) == 1:
        half = unit.args[0] / (2 * I)
        return (2 * constant * (cos if ratio > 0 else sin)(half)) ** e, (
            half + (0 if ratio > 0 else arg(-I))
        ) * e
    return factor, S.Zero


def real_form(value: Expr) -> Expr:
    """The value without I, if it is real for real symbols and we can show that.

    >>> from sympy import Symbol
    >>> n = Symbol("n", integer=True)
    >>> real_form((1 + I)**n / 2 + (1 - I)**n / 2)
    2**(n/2)*cos(pi*n/4)
    """
    if not value.has(I) or value.has(qpochhammer, qbinomial):
        return value
    real, imaginary = [], []
    for term in Add.make_args(value):
        pairs = [_polar(factor) for factor in Mul.make_args(term)]
        angle, sizes = Add(*(t for _, t in pairs)).expand(), [r for r, _ in pairs]
        plain = Mul(*(r for r in sizes if not r.has(I)))
        names = {v: Dummy(real=True) for v in term.free_symbols}
        rest = Mul(*(r for r in sizes if r.has(I))).xreplace(names)
        u, v = (
            part.xreplace({d: s for s, d in names.items()})
            for part in rest.expand(complex=True).as_real_imag()
        )
        real += [plain * u * cos(angle), -plain * v * sin(angle)]
        imaginary += [plain * u * sin(angle), plain * v * cos(angle)]
    return Add(*real) if Add(*imaginary).expand() == 0 else value
