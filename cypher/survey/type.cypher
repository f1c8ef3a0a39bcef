// How many relationships have a type, and what the first of them join and hold.
CYPHER 5
RETURN COUNT { ()-[:SOCIAL]->() } AS count, COLLECT {
  MATCH (start)-[link:SOCIAL]->(end)
  WITH start, link, end LIMIT $scanned
  WITH labels(start) AS starts, labels(end) AS ends, collect(link) AS links,
       count(DISTINCT start) AS from, count(DISTINCT end) AS to
  RETURN {
    starts: starts, ends: ends, count: size(links), from: from, to: to,
    properties: [link IN links[..$limit] + links[$limit..][-$limit..] | [
      key IN keys(link) WHERE NOT link[key] IS :: LIST<ANY> | [key, link[key]]
    ]]
  }
} AS sample
