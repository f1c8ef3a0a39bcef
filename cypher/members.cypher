// What the verifier needs to know of each member: its accuracies, and its neighbours in the group.
// Each clause in a comment is one filter of the network. See `toss cypher show network_objects`.
//
// :param nodes => COLLECT { MATCH (o:SIoTObject) WHERE o.id IN ['USW00093067', 'USC00056323'] RETURN id(o) };
// :param tasks => ['rainfall', 'snowfall'];
CYPHER 5
// A member can have thousands of tasks, so these are told by their nodes and not by their ids.
WITH COLLECT { MATCH (task:Task) WHERE task.id IN $tasks RETURN id(task) } AS wanted
UNWIND $nodes AS node
MATCH (object) WHERE id(object) = node
WITH wanted, node, object WHERE object:SIoTObject
RETURN object.id AS id, node, properties(object) AS properties,
  COLLECT {
    MATCH (object)-[edge:ACCURACY]->(other)
    WITH edge, other AS task WHERE id(task) IN wanted
    RETURN [task.id, edge.weight]
  } AS accuracy,
  COLLECT {
    MATCH (object)-[link:SOCIAL]-(other)
    WITH link, id(other) AS neighbour
    WHERE neighbour IN $nodes AND neighbour <> node /* link_where: AND <link> */
    RETURN DISTINCT neighbour
  } AS neighbours
ORDER BY id
