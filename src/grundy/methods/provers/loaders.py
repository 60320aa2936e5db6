"""Import each prover on its first use, since a solve needs only a few of them."""

from grundy.methods.activity import Start


def peeling() -> Start:
    from grundy.methods.provers.peeling.peeling_prover import run

    return run


def descent() -> Start:
    from grundy.methods.provers.descent.descent_prover import run

    return run


def sparse_descent() -> Start:
    from grundy.methods.provers.sparse_descent.sparse_prover import run

    return run


def components() -> Start:
    from grundy.methods.provers.components import run

    return run


def block_tree() -> Start:
    from grundy.methods.provers.block_tree.block_tree_prover import run

    return run


def first_class() -> Start:
    from grundy.methods.provers.first_class import run

    return run


def matching() -> Start:
    from grundy.methods.provers.matching import run

    return run


def pairs() -> Start:
    from grundy.methods.provers.pairs import run

    return run


def chains() -> Start:
    from grundy.methods.provers.chains import run

    return run


def packing() -> Start:
    from grundy.methods.provers.packing.packing_prover import run

    return run


def hubs() -> Start:
    from grundy.methods.provers.hubs import run

    return run


def large_clique() -> Start:
    from grundy.methods.provers.large_clique import run

    return run
