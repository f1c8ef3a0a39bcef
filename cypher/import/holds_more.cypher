// Whether the database holds anything but an imported graph, which a bulk import would erase.
WITH ['SIoTObject', 'Task', 'TossMeta', 'TossNewObject', 'TossNewTask', 'TossOld'] AS ours
RETURN EXISTS {
  MATCH (node)
  WHERE labels(node) = [] OR any(label IN labels(node) WHERE NOT label IN ours)
} OR COUNT { ()-->() } > COUNT { ()-[:SOCIAL]->() } + COUNT { ()-[:ACCURACY]->() } AS more
