// The names of the rules that made the graph's links.
MATCH (:SIoTObject)-[link:SOCIAL]->()
RETURN collect(DISTINCT toStringOrNull(link.toss_rule)) AS rules
