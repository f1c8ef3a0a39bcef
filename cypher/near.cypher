// Those of some nodes that are within a radius of a place, with their positions and distances.
// `keys` are the two properties of a position, or the one of a point. If it is geographic, the
// distance is in km on a sphere of radius 6371.0088. With a null radius, any position will do.
//
// :param nodes => COLLECT { MATCH (o:SIoTObject) RETURN id(o) LIMIT 1000 };
// :param keys => ['latitude', 'longitude'];
// :param geographic => true;
// :param place => [39.74, -104.99];
// :param radius => 30;
CYPHER 5
UNWIND $nodes AS node
MATCH (object) WHERE id(object) = node
WITH node, [key IN $keys | object[key]] AS stored
WITH node, CASE
  WHEN size(stored) = 2 THEN stored
  WHEN NOT stored[0] IS :: POINT NOT NULL THEN [null, null]
  WHEN (stored[0].crs STARTS WITH 'wgs') <> $geographic THEN [null, null]
  WHEN $geographic THEN [stored[0].y, stored[0].x]
  ELSE [stored[0].x, stored[0].y]
END AS at
WITH node, at, CASE
  WHEN NOT all(part IN at WHERE part IS :: INTEGER NOT NULL | FLOAT NOT NULL) THEN null
  WHEN NOT all(part IN at WHERE -1e150 < part < 1e150) THEN null
  WHEN NOT $geographic THEN sqrt((at[0] - $place[0]) ^ 2 + (at[1] - $place[1]) ^ 2)
  WHEN abs(at[0]) <= 90 THEN
    sin(radians(at[0] - $place[0]) / 2) ^ 2
    + cos(radians(at[0])) * cos(radians($place[0])) * sin(radians(at[1] - $place[1]) / 2) ^ 2
END AS measure
WITH node, at, CASE
  WHEN $geographic THEN 2 * 6371.0088 * asin(sqrt(CASE WHEN measure > 1 THEN 1 ELSE measure END))
  ELSE measure
END AS distance
WITH node, at, distance, distance <= coalesce($radius, distance) AS inside
RETURN collect(CASE WHEN inside THEN node END) AS nodes,
       collect(CASE WHEN inside THEN at END) AS positions,
       collect(CASE WHEN inside THEN distance END) AS distances,
       collect(CASE WHEN distance IS NULL THEN node END) AS unplaced
