"""Proof and search together: `auto` for the best answer in the time, `exact` for a proof first."""

from grundy.limits import MAX_ITERATIONS
from grundy.methods.exact.proof import prove
from grundy.methods.protocol import HEAD_START, NOTHING, Slices, Task, Worker
from grundy.methods.search.run import run as search
from grundy.methods.sharing import interleave

_FIRST_LOOK = 20  # slices of proof at an even share, in which the bound falls fastest
_SURE = 40  # vertices, up to which a proof is likely whatever the gap
_SMALL = 100  # vertices, up to which one thread of search is soon done
_CLOSE = 2  # colors between value and bound, from where a proof is likely


def exact(task: Task, worker: Worker, _: object) -> Slices:
    """A little search supplies the order, which the provers would find only at their end."""
    return interleave((prove(task, worker), 9), (_after_head_start(task, worker), 1))


def auto(task: Task, worker: Worker, _: object) -> Slices:
    """Every thread searches, and the first also proves, for as long as that has a chance."""
    if worker.index > 0:
        return search(task, worker)
    slices_of_proof = 0

    def share_of_proof() -> float:
        nonlocal slices_of_proof
        slices_of_proof += 1
        gap, has_company = task.best.bound - task.best.value, task.threads > 1
        if task.graph.size <= _SURE or (gap == 1 and task.graph.size <= _SMALL):
            return 4 if has_company else 1
        if gap <= _CLOSE or slices_of_proof <= _FIRST_LOOK:
            return 1
        return 0.3 if has_company else 0.12

    # Only steps of search count as iterations, or one slice of proof could use them all up.
    proof = prove(task, Worker(0, worker.rng, MAX_ITERATIONS))
    return interleave((proof, share_of_proof), (_after_head_start(task, worker), 1))


def _after_head_start(task: Task, worker: Worker) -> Slices:
    yield from [NOTHING] * HEAD_START  # so that a quick proof spares setting up the search
    yield from search(task, worker)
