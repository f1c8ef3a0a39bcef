"""Who reaches a *gateway*, which is any object that passes `reach`."""

from collections.abc import Sequence

import numpy as np

from toss_neo.query import Query
from toss_neo.solvers.model.bits import distinct
from toss_neo.solvers.model.network import Network
from toss_neo.store.network.links import Links
from toss_neo.store.network.topology import Topology
from toss_neo.store.predicates import object_condition, passing
from toss_neo.store.session.reader import Reader

# A search from each node may meet no gateway, and so read its whole neighbourhood. One from all
# the gateways at once reads no edge twice, but starts with a scan. So it is only for many nodes.
_FEW_NODES = 20_000
_FEWER_A_HOP = 8


def nearest_gateways(
    reader: Reader,
    topology: Topology,
    query: Query,
    nodes: Sequence[int],
    avoid: Sequence[int] = (),
) -> list[int | None]:
    """For each node, a gateway that it reaches, without its own one of `avoid` if that is given."""
    if not query.reach_hops:
        itself = set(passing(reader, nodes, query.reach, "--reach"))
        return [node if node in itself else None for node in nodes]
    clauses = topology.clauses | {"reach": object_condition(reader, query.reach, "reach")}
    row = reader.one(
        "reach", clauses=clauses, hops=query.reach_hops - 1, nodes=nodes, avoid=list(avoid)
    )
    return list(map(dict(zip(row["places"], row["gateways"], strict=True)).get, range(len(nodes))))


def reaching(
    reader: Reader, links: Links, network: Network, query: Query, nodes: Sequence[int]
) -> list[int]:
    """Those of `nodes` that reach a gateway. The `network` is that of `links.to_gateways`."""
    if query.reach_route:
        nodes = list(filter(links.ways_to_gateways.__contains__, nodes))
    if query.reach_hops is None:
        return list(nodes)
    topology = links.to_gateways
    if not (hops := query.reach_hops) or len(nodes) * _FEWER_A_HOP ** (hops - 1) <= _FEW_NODES:
        gateways = nearest_gateways(reader, topology, query, nodes)
        return [node for node, gateway in zip(nodes, gateways, strict=True) if gateway is not None]

    reached = ring = distinct(np.array(links.gateways, dtype=np.int64))
    for step in range(hops):
        if not len(ring) or np.isin(nodes, reached).all():
            break
        _, ahead = network.incident(ring[network.relays(ring)] if step else ring)
        ring = distinct(ahead[~np.isin(ahead, reached)])
        reached = np.concatenate([reached, ring])
    return list(np.array(nodes, dtype=np.int64)[np.isin(nodes, reached)].tolist())
