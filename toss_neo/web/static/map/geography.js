// Between a place as `near` spells it and a point of the drawing. See the Network of /openapi.json.

const EARTH_KM = 6371.0088;
const RADIAN = Math.PI / 180;
const MERCATOR_LIMIT = 85.05;

/** The two numbers of a place. */
export function placeAt(space, { x, y }) {
  if (space === "plane") return [x, -y];
  return [Math.atan(Math.sinh(-y * RADIAN)) / RADIAN, x - 360 * Math.round(x / 360)];
}

/** How many km, or units of x and y, one unit of the drawing is at a point. */
export function unitAt(space, point) {
  if (space === "plane") return 1;
  return EARTH_KM * RADIAN * Math.cos(placeAt(space, point)[0] * RADIAN);
}

/** The centre and the outline of `near`, on the copy of the earth that is closest to `x`. */
export function circle(space, [first, second, radius], x) {
  const angles = Array.from({ length: 96 }, (_, step) => (step / 48) * Math.PI);
  if (space === "plane") {
    const at = (a) => ({ x: first + radius * Math.sin(a), y: -second + radius * Math.cos(a) });
    return { centre: { x: first, y: -second }, outline: angles.map(at) };
  }
  const east = second + 360 * Math.round((x - second) / 360);
  const [north, arc] = [first * RADIAN, Math.min(radius / EARTH_KM, 3)];
  const { sin, cos } = Math;
  const outline = angles.map((bearing) => {
    const up = Math.asin(sin(north) * cos(arc) + cos(north) * sin(arc) * cos(bearing));
    const across = Math.atan2(
      sin(bearing) * sin(arc) * cos(north),
      cos(arc) - sin(north) * sin(up),
    );
    return mercator(up / RADIAN, east + across / RADIAN);
  });
  return { centre: mercator(first, east), outline };
}

function mercator(latitude, longitude) {
  const north = Math.max(-MERCATOR_LIMIT, Math.min(latitude, MERCATOR_LIMIT));
  return { x: longitude, y: -Math.asinh(Math.tan(north * RADIAN)) / RADIAN };
}
