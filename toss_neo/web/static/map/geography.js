// Between a place, which is a latitude and a longitude or an x and a y, and a point of the drawing.
// See the Network of /openapi.json.

const EARTH_KM = 6371.0088;
const RADIAN = Math.PI / 180;
const MERCATOR_LIMIT = 85.05;
const BEARINGS = Array.from({ length: 96 }, (_, step) => (step / 48) * Math.PI);
const { sin, cos, asin } = Math;

/** The point of a place, on the copy of the earth that is closest to `middle`. */
export function project({ space, middle }, [first, second]) {
  if (space === "plane") return { x: first, y: -second };
  return mercator(first, second + 360 * Math.round((middle - second) / 360));
}

export function placeAt(space, { x, y }) {
  if (space === "plane") return [x, -y];
  return [Math.atan(Math.sinh(-y * RADIAN)) / RADIAN, x - 360 * Math.round(x / 360)];
}

/** How many km, or units of x and y, one unit of the drawing is at a point. */
export function unitAt(space, point) {
  if (space === "plane") return 1;
  return EARTH_KM * RADIAN * cos(placeAt(space, point)[0] * RADIAN);
}

/** The centre and the outline of a circle. The outline begins due east. */
export function circle(network, [first, second, radius]) {
  const centre = project(network, [first, second]);
  const [north, arc] = [first * RADIAN, Math.min(radius / EARTH_KM, 3)];
  const flat = (turn) => ({ x: centre.x + radius * cos(turn), y: centre.y + radius * sin(turn) });
  const round = (turn) => {
    const up = asin(sin(north) * cos(arc) - cos(north) * sin(arc) * sin(turn));
    const across = Math.atan2(cos(turn) * sin(arc) * cos(north), cos(arc) - sin(north) * sin(up));
    return mercator(up / RADIAN, centre.x + across / RADIAN);
  };
  return { centre, outline: BEARINGS.map(network.space === "plane" ? flat : round) };
}

function mercator(latitude, longitude) {
  const north = Math.max(-MERCATOR_LIMIT, Math.min(latitude, MERCATOR_LIMIT));
  return { x: longitude, y: -Math.asinh(Math.tan(north * RADIAN)) / RADIAN };
}
