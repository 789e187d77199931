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
from .errors import LimitExceeded, NoRelation, NotHypergeometric, OpFamiliesError, ParameterError
from .family.family import Family
from .measures.measure import Density, Masses, Orthogonality
from .qfunctions import qbinomial, qpochhammer
from .relations.connection import Connection, ConnectionRecurrence
from .relations.equation import Equation
from .relations.prove import prove
from .relations.relation import Relation
from .relations.structure import StructureRelation
from .relations.three_term import ThreeTermRecurrence
from .sequences.series import hyper, qhyper
from .summation.recurrence import SumRecurrence, sum_recurrence
from .summation.telescopers import Telescoper, extended_zeilberger, gosper, zeilberger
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
    "Jacobi",
    "Krawtchouk",
    "Laguerre",
    "Legendre",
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
    "Relation",
    "Report",
    "StieltjesWigert",
    "StructureRelation",
    "SumRecurrence",
    "Telescoper",
    "ThreeTermRecurrence",
    "Wilson",
    "all_families",
    "check",
    "extended_zeilberger",
    "find_family",
    "gosper",
    "hyper",
    "k",
    "limits",
    "m",
    "n",
    "prove",
    "qbinomial",
    "qhyper",
    "qpochhammer",
    "s",
    "sum_recurrence",
    "x",
    "zeilberger",
]
