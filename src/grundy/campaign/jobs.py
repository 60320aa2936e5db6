"""Turn experiments into the runs that are still to be made, and make one run."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from grundy.campaign import store
from grundy.campaign.archived import forget_archives, graphs_at
from grundy.campaign.plan import (
    Experiment,
    Shard,
    check_campaign_size,
    expand,
    instance_names,
    listed,
)
from grundy.campaign.store import Quick, Record, RunId, RunLimits
from grundy.campaign.user_methods.naming import UserMethod
from grundy.campaign.user_methods.recording import run_user_method
from grundy.core.bounds import quick_bounds
from grundy.core.structure.components import find_components
from grundy.errors import GrundyError, excerpt, warn
from grundy.graph import Graph, adjacency_of, graph_hash
from grundy.graph.reading import as_graph
from grundy.io.names import nth_name
from grundy.io.objects.dispatch import is_one_graph
from grundy.io.sources.origin import Hints
from grundy.methods.greedy import greedy_values
from grundy.result import Result
from grundy.solver.outcome import make_result
from grundy.solver.run import Run, check_room_to_solve
from grundy.solver.settings import Settings
from grundy.system.files import PathLike
from grundy.version import __version__
from grundy.warmup.ahead import compiling_ahead

_FOLDERS = re.compile(r"(?<![^\s'\"(=])(?:[A-Za-z]:)?[\\/]+(?:[^\s\\/'\"][^\\/'\":\n]*[\\/]+)+")


class Instance(NamedTuple):
    name: str
    graph: Graph | None  # None if the file could not be read
    hash: str | None
    error: str | None = None


class Terms(NamedTuple):
    """What runs of the same name must agree on, to be compared with each other."""

    id: RunId
    limits: RunLimits
    graph_hash: str | None
    definition: str | None = None
    revision: str | None = None


class Job(NamedTuple):
    instance: Instance
    settings: Settings
    id: RunId
    limits: RunLimits
    user_method: UserMethod | None = None

    @property
    def terms(self) -> Terms:
        terms = Terms(self.id, self.limits, self.instance.hash)
        if method := self.user_method:
            return terms._replace(definition=method.definition, revision=method.revision.digest)
        return terms

    def failure(self, cause: str) -> Record:
        """Return the record of a failed run. Campaigns get shared, so it names no folder."""
        return self._record(error=_FOLDERS.sub("", cause))

    def success(self, result: Result, quick: Quick) -> Record:
        return self._record(result=result, quick=quick)

    def _record(self, **outcome: Any) -> Record:
        return Record(**self.terms._asdict(), version=__version__, **outcome)


def execute(job: Job) -> Record:
    """Make one run. It handles no signal: a run that was cut short must not be stored."""
    if job.instance.graph is None:
        return job.failure(str(job.instance.error))
    try:
        if job.user_method:
            result = run_user_method(job.user_method, job.instance.graph, job.settings)
        else:
            result = _solve(job.instance.graph, job.settings)
        quick = _quick_values(job.instance.graph, job.instance.hash)
    except MemoryError:
        return job.failure("out of memory")
    except Exception as error:
        return job.failure(str(error) if isinstance(error, GrundyError) else repr(error))
    return job.success(result, quick)


def _solve(graph: Graph, settings: Settings) -> Result:
    check_room_to_solve(graph)
    run = Run(adjacency_of(graph), settings)
    return make_result(
        graph, run.settings, run.execute(warm_up=compiling_ahead, handles_signals=False)
    )


_known_quick: dict[str | None, Quick] = {}


def _quick_values(graph: Graph, digest: str | None) -> Quick:
    """Return what tables show of the graph itself, since a campaign does not store its graphs."""
    if (quick := _known_quick.get(digest)) is None:
        lists = adjacency_of(graph)
        bound = quick_bounds(lists, find_components(lists), connected=False).best
        quick = _known_quick[digest] = Quick(bound, max(greedy_values(lists).values()))
    return quick


def plan_jobs(experiments: Sequence[Experiment], shard: Shard) -> list[Job]:
    try:
        return _plan_jobs(experiments, shard)
    finally:
        forget_archives()


def _plan_jobs(experiments: Sequence[Experiment], shard: Shard) -> list[Job]:
    settings = [experiment.settings() for experiment in experiments]
    sources = [_sources(experiment.graphs, experiment.hints()) for experiment in experiments]
    if not all(sources):
        raise GrundyError("a campaign needs at least one graph")
    instances = _load_instances(
        list(dict.fromkeys(source for group in sources for source in group))
    )
    jobs: dict[RunId, Job] = {}
    for experiment, group, variants in zip(experiments, sources, settings, strict=True):
        chosen = [instance for source in group for instance in instances[source]]
        check_campaign_size(len(jobs) + len(chosen) * len(variants))
        for variant in variants:
            for instance in chosen:
                user_method = experiment.user_methods.get(variant.method)
                job = Job(instance, variant, *store.identify(instance.name, variant), user_method)
                if jobs.setdefault(job.id, job).limits != job.limits:
                    raise GrundyError(
                        f"two experiments give {variant.method} different limits "
                        f"on {excerpt(instance.name)}"
                    )
    # Sorted, so that the shards agree even if they list the same graphs in different orders.
    mine = set(sorted(jobs, key=repr)[shard.number :: shard.total])
    return [job for job in jobs.values() if job.id in mine]


class _File(NamedTuple):
    path: Path
    hints: Hints


def _sources(graphs: object, hints: Hints) -> list[_File | Graph]:
    is_one = isinstance(graphs, Graph | os.PathLike) or is_one_graph(graphs)
    sources: list[_File | Graph] = []
    for graph in [graphs] if is_one else listed(graphs):
        if isinstance(graph, str | os.PathLike):
            paths = map(os.path.abspath, expand(graph, hints))
            sources += (_File(Path(path), hints) for path in paths)
        else:
            sources.append(as_graph(graph, hints.conflicts))
    return sources


def _load_instances(sources: list[_File | Graph]) -> dict[_File | Graph, list[Instance]]:
    names = instance_names(source.path for source in sources if isinstance(source, _File))
    loaded = {
        source: list(_read_instances(source, names[source.path]))
        if isinstance(source, _File)
        else [Instance(source.name, source, graph_hash(source))]
        for source in sources
    }
    uses = Counter(
        name for name, _ in {(i.name, i.hash) for group in loaded.values() for i in group}
    )
    if clashing := [name for name, count in uses.items() if count > 1]:
        raise GrundyError(f"two graphs are named {excerpt(clashing[0])}: give each its own name")
    return loaded


def _read_instances(file: _File, name: str) -> Iterator[Instance]:
    count = 0
    try:
        for graph in graphs_at(file.path, file.hints):
            yield Instance(nth_name(name, count), graph, graph_hash(graph))
            count += 1
    except GrundyError as error:
        cause = str(error).replace(str(file.path), file.path.name)
        yield Instance(nth_name(name, count), graph=None, hash=None, error=cause)


def check_agreement(jobs: list[Job], others: Iterable[Terms], where: PathLike) -> None:
    """Refuse jobs whose graph, limits or code differ from those of the runs in `others`."""
    hashes = {job.id.instance: job.instance.hash for job in jobs}
    limits = {job.id[:-1]: job.limits for job in jobs}
    methods = {job.id.method: job.user_method for job in jobs if job.user_method}
    doubtful = set()
    for run, their_limits, their_hash, definition, revision in others:
        name, wanted = excerpt(run.instance), limits.get(run[:-1], their_limits)
        if their_hash and hashes.get(run.instance) not in (None, their_hash):
            raise GrundyError(
                f"{where}: the graph {name} has changed since its runs there; use another folder"
            )
        if wanted != their_limits:
            raise GrundyError(
                f"{where}: its runs of {run.method} on {name} had other settings "
                f"({their_limits}, not {wanted}); use another folder"
            )
        if (method := methods.get(run.method)) is None:
            continue
        its_runs, way_on = f"{where}: its runs of {run.method}", "use another name or folder"
        if definition is None:  # not every release stored one
            doubtful.add(run.method)
        elif method.words and definition != method.definition:
            command = excerpt(definition, 200)
            raise GrundyError(f"{its_runs} had another command, {command}; {way_on}")
        elif definition != method.definition or _differ(revision, method.revision.digest):
            raise GrundyError(f"{its_runs} were made before its code was edited; {way_on}")
    for name in sorted(doubtful):
        remark = f"its runs of {name} may be by other code than this; if so, use another name"
        warn(f"{where}: {remark}", UserWarning)


def _differ(first: str | None, second: str | None) -> bool:
    return bool(first and second and first != second)


def unfinished(jobs: list[Job], folder: PathLike) -> list[Job]:
    """Return the jobs that have no result in `folder`, after checking that those there agree."""
    finished, versions = [], set()
    for record in store.load(folder):
        if record.result is not None:
            finished.append(Terms(*(getattr(record, name) for name in Terms._fields)))
            versions.add(record.version)
    check_agreement(jobs, finished, folder)
    made = {terms.id for terms in finished}
    left = [job for job in jobs if job.id not in made]
    if left and (others := versions - {__version__}):
        remark = f"has runs by grundy {', '.join(sorted(others))}, and this is {__version__}"
        warn(f"{folder}: {remark}", UserWarning)
    return left
