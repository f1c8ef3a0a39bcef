"""The released Cypher files. This list may grow. Nothing may leave it or change."""

from toss_neo import cypher_files
from toss_neo.store.library import example_values

# Each file's parameters, then its columns.
CYPHER = {
    "axes": ("pairs", "keys crs others"),
    "describe_object": ("node", "id properties accuracy"),
    "excerpt": ("nodes keys", "nodes ids values"),
    "property_samples": ("limit", "of property numeric examples"),
    "some_objects": ("limit", "nodes"),
    "detours": ("trips hops", "places"),
    "link_levels": ("key", "key values"),
    "keys_in_use": ("", "keys"),
    "candidates": ("tasks tau", "task nodes weights ids disqualified doubled"),
    "relays_by_node": ("nodes", "ids nodes"),
    "near": ("nodes keys geographic place radius", "nodes positions distances unplaced"),
    "network_edges": ("parts part", "sources targets"),
    "network_objects": ("", "nodes"),
    "network_size": ("", "objects edges closed records tasks"),
    "property_values": ("nodes keys", "key nodes values"),
    "reach": ("nodes avoid hops", "places nodes gateways"),
    "relayed_neighbourhoods": ("nodes limit hops", "id node near"),
    "relaying": ("nodes", "nodes"),
    "relays_by_id": ("ids", "ids nodes"),
    "saved_group": ("name", "name members query objective method numbers"),
    "uptime": ("", "seconds"),
    "database_start": ("name", "seconds"),
    "server_start": ("", "seconds community database"),
    "link_lengths": ("key parts part", "sources targets lengths lacking negative"),
    "route_steps": ("key steps", "step id properties relays lengths"),
    "group": ("members ids steps", "object member routes links"),
    "links_lacking": ("keys scanned", "key links lacking"),
    "catalogue": ("", "labels types keys"),
    "counts": ("", "objects tasks social_edges accuracy_edges"),
    "delete_group": ("name", "deleted"),
    "indexes": ("", "label property"),
    "k_core": ("nodes degree", "ids sources targets"),
    "link_properties": ("", "keys"),
    "link_values": ("key scanned limit", "key types"),
    "mapping_check": ("", "objects object_ids tasks task_ids edges weights"),
    "members": ("nodes tasks", "id node properties accuracy neighbours"),
    "neighbourhoods": ("nodes limit hops", "id node near"),
    "object_properties": ("", "keys"),
    "object_values": ("key scanned limit relays", "key types"),
    "objects": ("", "ids nodes"),
    "objects_by_id": ("ids", "ids nodes"),
    "other_labels": ("scanned", "labels"),
    "property_check": ("keys", "key numbers others"),
    "save_group": ("name ids details", "taken found"),
    "saved_groups": ("", "name objective status members linked query saved"),
    "servers": ("tasks", "nodes"),
    "shared_ids": ("shown", "count shared"),
    "shortest_paths": ("pairs", "source target path nodes"),
    "social_edges": ("nodes among", "sources targets"),
    "surroundings": ("nodes hops", "ids nodes"),
    "task_ids": ("", "ids"),
    "tasks": ("text limit", "task objects"),
    "tau_filter": ("tasks tau", "task ids weights nodes sound"),
    "weight_faults": ("tasks shown", "count faults"),
    "where": ("nodes comparisons", "ids nodes"),
    "within_hops": ("node others hops", "ids near"),
}


def test_cypher_files(stations, database):
    stations.save_group("example", stations.find("rainfall", size=2))
    found = {}
    for file in cypher_files():
        rows = database.write(file.body, example_values(file, stations._reader()))
        found[file.name] = (" ".join(file.parameters), " ".join(rows[0]))
    assert found == CYPHER
