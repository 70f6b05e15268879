// Sizes and centres a 3-D scene so that it fills its chart. Plotly only looks at the chart's height.

/**
 * @typedef {{x: number, y: number, z: number}} Vector
 * @typedef {{eye: Vector, center: Vector, up?: Vector}} Camera
 * @typedef {{left: number, right: number, top: number, bottom: number}} Edges
 */

// Plotly's camera sees 45° from the top of a chart to its bottom.
const TAN_HALF_VIEW = Math.tan(Math.PI / 8);
// Pixels kept for labels around the box. The height's axis is drawn on the left.
const LABELS = { left: 66, right: 26, top: 6, bottom: 44 };
// Heights of the box to try, in sides of its floor.
const TALLNESS = [0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.2];
const HALVINGS = 12;
const LARGEST_SIDE = 2;

/** @param {Vector} a @param {Vector} b */
const dot = (a, b) => a.x * b.x + a.y * b.y + a.z * b.z;
/** @param {Vector} a @param {number} times @param {Vector} b @returns {Vector} a + times × b */
export const plus = (a, times, b) => ({ x: a.x + times * b.x, y: a.y + times * b.y, z: a.z + times * b.z });
/** @param {Vector} a */
export const length = (a) => Math.sqrt(dot(a, a));
const ORIGIN = { x: 0, y: 0, z: 0 };

/** Unit vectors towards the eye, and to the right and up on the screen. @param {Vector} eye */
function directions(eye) {
  const back = plus(ORIGIN, 1 / length(eye), eye);
  const level = Math.hypot(back.x, back.y);
  const right = { x: -back.y / level, y: back.x / level, z: 0 };
  const up = { x: -back.z * right.y, y: back.z * right.x, z: level };
  return { back, right, up };
}

/** Where a box's outline falls, in pixels from the chart's middle, with y up.
 * @param {Vector} sides @param {Vector} eye @param {number} pixelsPerUnit At a depth of 1. @returns {Edges} */
function outline(sides, eye, pixelsPerUnit) {
  const { back, right, up } = directions(eye);
  const halves = [-0.5, 0.5];
  const corners = halves.flatMap((x) =>
    halves.flatMap((y) => halves.map((z) => ({ x: x * sides.x, y: y * sides.y, z: z * sides.z }))),
  );
  /** @param {Vector} direction */
  const along = (direction) =>
    corners.map((corner) => (pixelsPerUnit * dot(corner, direction)) / (length(eye) - dot(corner, back)));
  const xs = along(right);
  const ys = along(up);
  return { left: Math.min(...xs), right: Math.max(...xs), top: Math.max(...ys), bottom: Math.min(...ys) };
}

/**
 * The largest box that fits a chart when seen from `eye`, and the camera that centres it among its labels.
 * @param {Vector} eye
 * @param {number} width In pixels.
 * @param {number} height
 * @returns {{aspectratio: Vector, camera: Camera}}
 */
export function frame(eye, width, height) {
  const pixelsPerUnit = height / 2 / TAN_HALF_VIEW;
  const boxes = TALLNESS.map((tallness) => {
    /** @param {number} side */
    const sidesOf = (side) => ({ x: side, y: side, z: side * tallness });
    let side = 0;
    for (let step = LARGEST_SIDE / 2, count = 0; count < HALVINGS; step /= 2, count++) {
      const { left, right, top, bottom } = outline(sidesOf(side + step), eye, pixelsPerUnit);
      const fitsAcross = right - left <= width - LABELS.left - LABELS.right;
      if (fitsAcross && top - bottom <= height - LABELS.top - LABELS.bottom) side += step;
    }
    const edges = outline(sidesOf(side), eye, pixelsPerUnit);
    return { sides: sidesOf(side), edges, area: (edges.right - edges.left) * (edges.top - edges.bottom) };
  });
  const { sides, edges } = boxes.reduce((best, box) => (box.area > best.area ? box : best));

  const { right, up } = directions(eye);
  const unitsPerPixel = length(eye) / pixelsPerUnit / 2;
  const across = plus(ORIGIN, unitsPerPixel * (edges.left + edges.right - LABELS.left + LABELS.right), right);
  const center = plus(across, unitsPerPixel * (edges.top + edges.bottom + LABELS.top - LABELS.bottom), up);
  return { aspectratio: sides, camera: { eye: plus(eye, 1, center), center, up: { x: 0, y: 0, z: 1 } } };
}
