// The property keys that social edges have, apart from those that toss keeps for itself.
CYPHER 5
MATCH ()-[link:SOCIAL]->()
UNWIND keys(link) AS key
WITH DISTINCT key WHERE NOT key STARTS WITH 'toss_'
RETURN collect(key) AS keys
