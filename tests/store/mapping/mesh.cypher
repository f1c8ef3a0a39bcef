// A synthetic mesh's history. A link that has ended keeps its end, and times are seconds since 1970.
UNWIND range(0, 11) AS n
CREATE (:Node {
  node_id: 'n' + n, uptime: 0.5 + n * 7 % 10 / 20.0, airtime: 0.1 + n * 3 % 8 / 10.0,
  location: point({latitude: 53 + n / 100.0, longitude: 8.8}), registered_at: point({latitude: 52, longitude: 8}),
  lastHeard: datetime().epochSeconds - CASE WHEN n % 4 = 3 THEN 86400 ELSE 60 END
});
MATCH (a:Node), (b:Node)
WITH a, b, toInteger(substring(b.node_id, 1)) - toInteger(substring(a.node_id, 1)) AS gap WHERE gap IN [1, 2, 6]
CREATE (a)-[:LINK {start: 1600000000, end: CASE WHEN gap = 6 THEN 1700000000 END}]->(b)
