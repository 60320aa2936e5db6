"""Answer a question for a file, a pipe or Python's graphs, in order and in bounded memory."""

import os
import queue
import threading
from collections.abc import Generator, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, closing, suppress
from typing import Any

import numpy as np

from grundy.censuses.answers import Answer, Answers, Question, answer_graph, answer_lines
from grundy.censuses.codes import OTHER, Batch
from grundy.errors import GrundyError, excerpt
from grundy.graph import Graph, from_indices, from_raw
from grundy.graph.reading import as_graph, graphs_in
from grundy.io.detection import detect
from grundy.io.files import content_of, finished, name_and_format
from grundy.io.formats.graph6 import line_chunks, read_line
from grundy.io.objects.dispatch import is_one_graph
from grundy.io.sources.archives import is_archive
from grundy.io.sources.opening import open_source
from grundy.io.sources.origin import Hints, Origin
from grundy.io.sources.source import Source
from grundy.system.threads import starting_threads, threads_that_fit

AnswerStream = Generator[Answer | Answers, None, None]
_Job = tuple[bytes, "Future[Answers]"] | BaseException | None

_CHUNK_BYTES = 2**17  # for graphs of up to _QUICK vertices; each further vertex doubles the work
_QUICK = 10
_FEWEST_LINES = 128  # a chunk costs a tenth of a millisecond, and cannot be interrupted


def answers_to(graphs: Any, hints: Hints, question: Question) -> AnswerStream:
    if isinstance(graphs, str | os.PathLike):
        yield from _from_file(graphs, hints, question)
    elif isinstance(graphs, Graph) or is_one_graph(graphs):
        yield answer_graph(as_graph(graphs, hints.conflicts), question)
    elif hasattr(graphs, "__iter__") and not hasattr(graphs, "read"):
        yield from (answer_graph(as_graph(graph, hints.conflicts), question) for graph in graphs)
    else:
        raise GrundyError(f"{excerpt(graphs)} is neither a path nor a collection of graphs")


def _from_file(path: Any, hints: Hints, question: Question) -> AnswerStream:
    name, suggested = name_and_format(path, hints.format)
    with ExitStack() as stack:
        source = stack.enter_context(open_source(path, hints))
        if not source.head.strip():  # a generator may have found no graph
            return
        if is_archive(source.head):
            graphs = graphs_in(source, name, suggested)
        else:
            format, content = detect(source, suggested)
            is_plain = hints.part is None and hints.conflicts == "edges"
            if format in ("graph6", "sparse6") and is_plain and isinstance(content, Source):
                yield from _from_lines(content, stack.pop_all(), question)
                return
            raw_graphs = content_of(source.origin, format, content).read()
            graphs = map(from_raw, finished(source.origin, name, raw_graphs))
        yield from (answer_graph(graph, question) for graph in graphs)


def _from_lines(source: Source, opened: ExitStack, question: Question) -> AnswerStream:
    """Yield the answers for lines of graph6.

    A thread of its own reads them, so that a slow producer holds back no answer.
    """
    threads, lines = threads_that_fit(question.settings.threads), 0
    jobs, is_over = queue.Queue[_Job](2 * threads + 2), threading.Event()
    pool = ThreadPoolExecutor(threads)

    def read() -> None:
        last: _Job = None
        try:
            with opened, closing(_chunks(source)) as chunks, starting_threads():
                for chunk in chunks:
                    jobs.put((chunk, pool.submit(answer_lines, chunk, question)))
                    if is_over.is_set():
                        return
        except BaseException as error:
            last = error
        if not is_over.is_set():
            jobs.put(last)

    reader = threading.Thread(target=read, name="grundy", daemon=True)
    reader.start()
    try:
        while (job := jobs.get()) is not None:
            if isinstance(job, BaseException):
                raise job
            chunk, future = job
            answers = future.result()
            yield from _with_the_others(chunk, answers, source.origin, lines, question)
            lines += len(answers.matches)
        reader.join()
    finally:
        is_over.set()
        pool.shutdown(wait=False, cancel_futures=True)
        with suppress(queue.Empty):  # room for the reader's last job
            jobs.get_nowait()


def _chunks(source: Source) -> Generator[bytes, None, None]:
    """Yield chunks of whole lines, each of which takes a few milliseconds to answer."""
    for data in line_chunks(source):
        start = 0
        while start < len(data):
            is_sparse = data[start] == ord(":")
            size = data[start + 1 if is_sparse else start] - ord("?")
            line_length = data.find(b"\n", start) + 1 - start
            length = max(_CHUNK_BYTES >> max(size - _QUICK, 0), _FEWEST_LINES * line_length)
            stop = data.find(b"\n", start + length) + 1 or len(data)
            yield data[start:stop]
            start = stop


def _with_the_others(
    data: bytes, answers: Answers, origin: Origin, lines: int, question: Question
) -> Iterator[Answer | Answers]:
    """Yield a batch's answers in order, solving the graphs that the kernels have left."""
    batch, start = answers.batch, 0
    for index in np.flatnonzero(batch.vertices == OTHER).tolist():
        if start < index:
            yield _part(answers, slice(start, index))
        start, line = index + 1, data[batch.starts[index] : batch.starts[index + 1]]
        if raw := read_line(line, origin, lines + index + 1):
            origin.check_size(None, len(raw.labels))
            graph = from_indices("", raw.labels, raw.pairs, raw.where)
            yield answer_graph(graph, question, is_hard=True)
    if start < len(answers.matches):
        yield _part(answers, slice(start, None))


def _part(answers: Answers, lines: slice) -> Answers:
    batch = Batch._make(column[lines] for column in answers.batch)
    return Answers(batch, answers.matches[lines], answers.wanted[lines])
