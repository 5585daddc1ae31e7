"""Trials of reach in networkx, igraph and SciPy, for the kernel's benchmark.

Reads a case as JSON from standard input. Prints, for each library that is installed, milliseconds a trial and the
share of nodes reached. Each trial draws the failures, builds what the library needs, searches and tallies.
"""
import importlib
import json
import statistics
import sys
import time

import numpy as np

case = json.load(sys.stdin)
count = case["nodeCount"]
# One more node stands for all sources, joined to each by a link that never fails.
tails = np.array(case["from"] + [count] * len(case["sources"]))
heads = np.array(case["to"] + case["sources"])
p_fail = np.array(case["pFail"] + [0] * len(case["sources"]))
pairs = list(zip(tails.tolist(), heads.tolist()))


def with_networkx(networkx):
    graph = networkx.Graph()
    graph.add_edges_from((a, b, {"link": link}) for link, (a, b) in enumerate(pairs))

    def reached(is_open):
        # A view is quicker than a copy of the graph.
        flags, links = is_open.tolist(), graph._adj
        view = networkx.subgraph_view(graph, filter_edge=lambda a, b: flags[links[a][b]["link"]])
        return list(networkx.node_connected_component(view, count))

    return reached


def with_igraph(igraph):
    graph = igraph.Graph(n=count + 1, edges=pairs)

    def reached(is_open):
        left = graph.copy()
        left.delete_edges(np.flatnonzero(~is_open).tolist())
        return left.subcomponent(count)

    return reached


def with_scipy(_):
    from scipy.sparse import coo_matrix, csgraph

    def reached(is_open):
        ends = (tails[is_open], heads[is_open])
        matrix = coo_matrix((np.ones(len(ends[0])), ends), shape=(count + 1, count + 1))
        labels = csgraph.connected_components(matrix, directed=False)[1]
        return labels == labels[count]

    return reached


for name, prepare in [("networkx", with_networkx), ("igraph", with_igraph), ("scipy", with_scipy)]:
    try:
        reached = prepare(importlib.import_module(name))
    except ImportError:
        continue
    random, counts, times = np.random.default_rng(1), np.zeros(count + 1), []
    while len(times) < 3 or sum(times) < 1:
        start = time.perf_counter()
        counts[reached(random.random(len(p_fail)) >= p_fail)] += 1
        times.append(time.perf_counter() - start)
    print(json.dumps({"name": name, "ms": 1000 * statistics.median(times), "reached": counts[:count].mean() / len(times)}))
