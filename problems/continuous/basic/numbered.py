"""The basic functions by number, so that a suite's data can say which of them a kernel applies."""

from ....common.kernels.compiled import Vector, objective_kernel
from . import cec, classic

(
    SPHERE, RASTRIGIN, SCHWEFEL, ROSENBROCK, ACKLEY, GRIEWANK, HGBAT, HAPPYCAT, SCAFFER, SCHAFFER7, GRIEROSEN,
    KATSUURA, WEIERSTRASS, ZAKHAROV, LEVY, LUNACEK, POWERS, PREFIX, ELLIPTIC, MAX_ABS, SUM_AND_PRODUCT, SCHAFFER_RING,
    SCHAFFER_CHAIN, BOHACHEVSKY,
) = range(24)  # fmt: skip


@objective_kernel
def basic_function(kind: int, z: Vector) -> float:
    if kind == SPHERE:
        return classic.sphere(z)
    if kind == RASTRIGIN:
        return classic.rastrigin(z)
    if kind == SCHWEFEL:
        return cec.schwefel(z)
    if kind == ROSENBROCK:
        return classic.rosenbrock(z)
    if kind == ACKLEY:
        return classic.ackley(z)
    if kind == GRIEWANK:
        return classic.griewank(z)
    if kind == HGBAT:
        return cec.hgbat(z)
    if kind == HAPPYCAT:
        return cec.happycat(z)
    if kind == SCAFFER:
        return classic.scaffer(z)
    if kind == SCHAFFER7:
        return cec.schaffer7(z)
    if kind == GRIEROSEN:
        return classic.griewank_of_rosenbrock(z)
    if kind == KATSUURA:
        return cec.katsuura(z)
    if kind == WEIERSTRASS:
        return classic.weierstrass(z)
    if kind == ZAKHAROV:
        return cec.zakharov(z)
    if kind == LEVY:
        return cec.levy(z)
    if kind == LUNACEK:
        return cec.lunacek(z)
    if kind == POWERS:
        return cec.powers(z)
    if kind == PREFIX:
        return classic.prefix_squares(z)
    if kind == ELLIPTIC:
        return classic.elliptic(z)
    if kind == MAX_ABS:
        return classic.max_abs(z)
    if kind == SUM_AND_PRODUCT:
        return classic.sum_and_product(z)
    if kind == SCHAFFER_RING:
        return classic.schaffer_ring(z)
    if kind == SCHAFFER_CHAIN:
        return classic.schaffer_chain(z)
    return classic.bohachevsky(z)
