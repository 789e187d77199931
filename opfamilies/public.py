"""The public names. Import them from `opfamilies`; every other module is private."""

from .bounds import limits
from .catalogue.askey_wilson import (
    AlSalamChihara,
    AskeyWilson,
    ContinuousBigQHermite,
    ContinuousDualQHahn,
    ContinuousQHahn,
    ContinuousQHermite,
    ContinuousQJacobi,
    ContinuousQLaguerre,
    ContinuousQLegendre,
    ContinuousQUltraspherical,
    QMeixnerPollaczek,
)
from .catalogue.jacobi import (
    Bessel,
    ChebyshevT,
    ChebyshevU,
    Gegenbauer,
    Hermite,
    Jacobi,
    Laguerre,
    Legendre,
    PseudoJacobi,
)
from .catalogue.lookup import all_families, find_family
from .catalogue.monomials import Monomials
from .catalogue.pollaczek import GeneralPollaczek, Pollaczek
from .catalogue.q_jacobi import (
    AlSalamCarlitzI,
    BigQJacobi,
    BigQLaguerre,
    BigQLegendre,
    DiscreteQHermiteI,
    LittleQJacobi,
    LittleQLaguerre,
    LittleQLegendre,
    QBessel,
)
from .catalogue.q_meixner import (
    AlSalamCarlitzII,
    DiscreteQHermiteII,
    QCharlier,
    QLaguerre,
    QMeixner,
    StieltjesWigert,
)
from .catalogue.q_racah import (
    AffineQKrawtchouk,
    DualQHahn,
    DualQKrawtchouk,
    QHahn,
    QKrawtchouk,
    QRacah,
    QuantumQKrawtchouk,
)
from .catalogue.racah import Charlier, DualHahn, Hahn, Krawtchouk, Meixner, Racah
from .catalogue.wilson import ContinuousDualHahn, ContinuousHahn, MeixnerPollaczek, Wilson
from .crosscheck.check import Report, check
from .derivers.connection.coefficients import Connection, ConnectionRecurrence
from .derivers.equation import Equation
from .derivers.structure import StructureRelation
from .derivers.three_term import ThreeTermRecurrence
from .errors import (
    LimitExceeded,
    NoRelation,
    NotHypergeometric,
    OpFamiliesError,
    ParameterError,
    Refuted,
    Unproved,
)
from .family.family import Family
from .formulas.products import Linearization
from .identities.identity import Identity
from .identities.prove import prove
from .measures.conditions import ConjugatePairs, IsNatural, qlog
from .measures.measure import Density, Masses, Orthogonality
from .naming.identify import identify
from .proofs.relation import Relation
from .qfunctions import qbinomial, qpochhammer
from .sequences.series import hyper, qhyper
from .summation.closed_form import closed_form
from .summation.gosper import gosper
from .summation.sum_recurrence import SumRecurrence, find_recurrence, sum_recurrence
from .summation.telescoper import Telescoper, extended_zeilberger, zeilberger
from .variables import k, m, n, s, x

QHermite = DiscreteQHermiteI

__all__ = [
    "AffineQKrawtchouk",
    "AlSalamCarlitzI",
    "AlSalamCarlitzII",
    "AlSalamChihara",
    "AskeyWilson",
    "Bessel",
    "BigQJacobi",
    "BigQLaguerre",
    "BigQLegendre",
    "Charlier",
    "ChebyshevT",
    "ChebyshevU",
    "ConjugatePairs",
    "Connection",
    "ConnectionRecurrence",
    "ContinuousBigQHermite",
    "ContinuousDualHahn",
    "ContinuousDualQHahn",
    "ContinuousHahn",
    "ContinuousQHahn",
    "ContinuousQHermite",
    "ContinuousQJacobi",
    "ContinuousQLaguerre",
    "ContinuousQLegendre",
    "ContinuousQUltraspherical",
    "Density",
    "DiscreteQHermiteI",
    "DiscreteQHermiteII",
    "DualHahn",
    "DualQHahn",
    "DualQKrawtchouk",
    "Equation",
    "Family",
    "Gegenbauer",
    "GeneralPollaczek",
    "Hahn",
    "Hermite",
    "Identity",
    "IsNatural",
    "Jacobi",
    "Krawtchouk",
    "Laguerre",
    "Legendre",
    "Linearization",
    "LimitExceeded",
    "LittleQJacobi",
    "LittleQLaguerre",
    "LittleQLegendre",
    "Masses",
    "Meixner",
    "MeixnerPollaczek",
    "Monomials",
    "NoRelation",
    "NotHypergeometric",
    "OpFamiliesError",
    "Orthogonality",
    "ParameterError",
    "Pollaczek",
    "PseudoJacobi",
    "QBessel",
    "QCharlier",
    "QHahn",
    "QHermite",
    "QKrawtchouk",
    "QLaguerre",
    "QMeixner",
    "QMeixnerPollaczek",
    "QRacah",
    "QuantumQKrawtchouk",
    "Racah",
    "Refuted",
    "Relation",
    "Report",
    "StieltjesWigert",
    "StructureRelation",
    "SumRecurrence",
    "Telescoper",
    "ThreeTermRecurrence",
    "Unproved",
    "Wilson",
    "all_families",
    "check",
    "closed_form",
    "extended_zeilberger",
    "find_family",
    "find_recurrence",
    "gosper",
    "hyper",
    "identify",
    "k",
    "limits",
    "m",
    "n",
    "prove",
    "qbinomial",
    "qhyper",
    "qlog",
    "qpochhammer",
    "s",
    "sum_recurrence",
    "x",
    "zeilberger",
]
