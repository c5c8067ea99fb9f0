// Models with curves whose answers have closed forms. Statements are separated by semicolons.
const { sqrt, exp, log, sin, PI, E, SQRT2 } = Math;

/** The optimum, or the status of a model that has none. */
export type Expected = number | "feasible" | "infeasible" | "unbounded";
export type Cases = Readonly<Record<string, readonly [text: string, expected: Expected]>>;

const sumTo = (n: number, term: (i: number) => number): number =>
  Array.from({ length: n }, (_, k) => term(k + 1)).reduce((a, b) => a + b);
const origin = (n: number): string => `[0 for i in 1..${n}]`;

export const CONVEX: Cases = {
  "the square of a norm": ["var x[2]; (2*norm([x_1, x_2, 1]))^2 <= 12; maximize sum(x)", 2],
  "a linear cost on a ball in 30 dimensions": [
    `var x[30]; x in ball(${origin(30)}, 2); minimize sum(i * x_i for i in 1..30)`,
    -2 * sqrt(sumTo(30, (i) => i * i)),
  ],
  "a linear cost on an ellipsoid": [
    "var x[2]; x in ellipsoid([1, 2], [[2, 1], [0, 1]]); maximize x_1 + x_2",
    3 + sqrt(8),
  ],
  "the distance to a hyperplane, with free variables": [
    "var x[10]; sum(i * x_i for i in 1..10) = 7; minimize norm(x)",
    7 / sqrt(385),
  ],
  "least squares, with free variables": [
    "var a, b; minimize (b - 1)^2 + (a + b - 3)^2 + (2*a + b - 4)^2",
    1 / 6,
  ],
  "a square against a linear term": ["var x; minimize x^2 - 6*x", -9],
  "an exponential against a linear term": ["var x; minimize exp(x) - 2*x", 2 - 2 * log(2)],
  "a logarithm against a linear term": ["var x; maximize 5*log(x) - x", 5 * log(5) - 5],
  "a root against a linear term": ["var x; maximize sqrt(x) - x/8", 2],
  "the Fermat point of a triangle": [
    "var p[2]; minimize norm(p) + norm(p - [1, 0]) + norm(p - [0.5, sqrt(3)/2])",
    sqrt(3),
  ],
  "a Fermat point at a corner": [
    "var p[2]; minimize norm(p) + norm(p - [1, 0]) + norm(p - [-1, 0.2])",
    1 + sqrt(1.04),
  ],
  "the smallest ball around a simplex": [
    "param e = [[1,0,0], [0,1,0], [0,0,1]]; var c[3]; minimize max(norm(c - e_i) for i in 1..3)",
    sqrt(2 / 3),
  ],
  "logarithmic utility": [
    "var x[12]; sum(x) <= 78; maximize sum(i * log(x_i) for i in 1..12)",
    sumTo(12, (i) => i * log(i)),
  ],
  "roots under a budget": [
    "var x[6]; sum(x) = 1000; maximize sum(i * sqrt(x_i) for i in 1..6)",
    sqrt(91 * 1000),
  ],
  "a root that is zero at the optimum": [
    "var x, y in [0, 4]; x + y <= 1; y >= 1; maximize sqrt(x) + y",
    1,
  ],
  "roots of variables that may have to be zero": [
    "var x[4] in [0, 9]; count(x_i = 0 for i in 1..4) >= 2; sum(x) <= 4; maximize sum(i * sqrt(x_i) for i in 1..4)",
    10,
  ],
  "a logarithm without end": ["var x; maximize log(x)", "unbounded"],
  "the side of a parabola": ["var x, y; y >= x^2; maximize x", "unbounded"],
  "a parabola under a ceiling": ["var x, y; y >= x^2; maximize x - y/1000", 250],
  "a root of a square": ["var x, y; y <= 1 - x^2; maximize x + sqrt(y)", SQRT2],
  "a large square": ["var x, y in [-5000, 5000]; x^2 + y^2 <= 4e6; maximize 3*x + 4*y", 10000],
  "a small ball": ["var x[3]; 1000 * norm(x) <= 1; maximize 1000 * sum(x)", sqrt(3)],
  "the nearest integer point of a disc": [
    "var n[2] integer in [-20, 20]; norm(n) <= 7.5; maximize 2*n_1 + 3*n_2",
    26,
  ],
  "the best two of five coordinates": [
    "var x[5] in [-9, 9]; count(x_i = 0 for i in 1..5) >= 3; minimize norm(x - [1, -5, 2, 4, 3])",
    sqrt(14),
  ],
  "a logarithm in one disjunct only": [
    "var x in [-3, 3]; x <= -1 or log(x) >= 0; minimize (x + 0.2)^2",
    0.64,
  ],
  "discs in disjuncts": [
    "var x[2]; exists i in 1..5: norm(x - [3*i, i^2]) <= 1; minimize norm(x - [10, 5])",
    sqrt(17) - 1,
  ],
  "disjoint balls": ["var x[3]; norm(x) <= 1; norm(x - [1.2, 1.2, 1.2]) <= 1", "infeasible"],
  "an exponential below a logarithm": ["var x; exp(x) <= log(x) + 2.3", "infeasible"],
  "a ray inside a cone": ["var x[3], y; norm(x) <= y; minimize y - 0.6 * sum(x)", "unbounded"],
  "no ray inside a cone": ["var x[3], y; norm(x) <= y + 1; minimize y - 0.5 * sum(x)", -1],
  "a ray above a parabola": ["var x, y; y >= x^2; maximize x + y", "unbounded"],
};

export const NOT_CONVEX: Cases = {
  "outside a disc": ["var x, y in [0, 3]; x^2 + y^2 >= 2; minimize 2*x + 3*y", 2 * SQRT2],
  "outside a ball, with free variables": [
    "var x[4]; norm(x) >= 2; minimize norm(x - [0.1, 0.2, 0.3, 0.4], 1)",
    sqrt(4 - 0.14) - 0.4,
  ],
  "the nearest point outside a ball": [
    "var x[3]; norm(x) >= 2; minimize norm(x - [0.3, 0.4, 0])",
    1.5,
  ],
  "the furthest corner of a box": [
    "var x[10] in [-1, 2]; maximize norm(x - [i/10 for i in 1..10])",
    sqrt(sumTo(10, (i) => Math.max(1 + i / 10, 2 - i / 10) ** 2)),
  ],
  "the long axis of an ellipsoid": [
    "var x[3]; x in ellipsoid([0, 0, 0], [[3, 0, 0], [0, 2, 0], [0, 0, 1]]); maximize norm(x)",
    3,
  ],
  "a sphere in twelve dimensions": [
    `var x[12] in [0, 0.5]; max(u·x) = 0.8 over u in ball(${origin(12)}, 1); minimize sum((i + 3) * x_i for i in 1..12)`,
    4.5 + 6 * sqrt(0.14),
  ],
  "two spheres that meet in a circle": [
    "var x[3]; norm(x) = 1; norm(x - [1, 0, 0]) = 1; maximize x_1 + x_2 + 2*x_3",
    0.5 + sqrt(15) / 2,
  ],
  "three spheres": [
    "var x[3] in [-9, 9]; norm(x) = 3; norm(x - [1, 0, 0]) = sqrt(8); norm(x - [0, 2, 0]) = sqrt(5); minimize x_3",
    -2,
  ],
  "a point from its distances": [
    "var x[2]; norm(x) = 5; norm(x - [6, 0]) = 5; norm(x - [3, 1]) = 3",
    "feasible",
  ],
  "distances that do not fit": [
    "var x[2]; norm(x) = 5; norm(x - [6, 0]) = 5; norm(x - [3, 1]) = 3.01",
    "infeasible",
  ],
  "three points spread in a square": [
    "var p[3, 2] in [0, 1]; maximize min(norm(p_i - p_j) for i in 1..3, j in 1..3 where i < j)",
    sqrt(6) - SQRT2,
  ],
  "the largest empty circle": [
    "var p[2] in [0, 1]; maximize min(norm(p - [a, b]) for a in 0..1, b in 0..1)",
    SQRT2 / 2,
  ],
  "a product as a difference of squares": [
    "var x, y in [0, 10]; (x + y)^2 - (x - y)^2 >= 16; minimize x + 4*y",
    8,
  ],
  "a concave cost": [
    "var x[4] in [0, 6]; sum(x) = 10; minimize sum(i * sqrt(x_i) for i in 1..4)",
    sqrt(6) + 4,
  ],
  "a logarithm bounded above": [
    "var x, y in [0.1, 10]; log(x) + log(y) <= 0; maximize x + 2*y",
    20.1,
  ],
  "a logarithm bounded above, with free variables": ["var x; log(x) <= 1; maximize x", E],
  "an equation of exponentials": [
    "var x, y; exp(x) + exp(y) = 4; x >= 0; y >= 0; minimize x + y",
    log(3),
  ],
  "a parabola and a line": ["var x, y; y = x^2; y = x + 1; minimize x", (1 - sqrt(5)) / 2],
  "the nearest point of a parabola": ["var x, y; y = x^2; minimize norm([x, y - 2])", sqrt(7) / 2],
  "a double well": ["var x, y in [-3, 3]; y = x^2; minimize (y - 1)^2 + (x - 1)^2", 0],
  "a ring in a disjunct": [
    "var x[2] in [-4, 4]; norm(x) = 2 or x_1 >= 3.5; minimize norm(x - [0.6, 0.8])",
    1,
  ],
  "an integer point on a circle": [
    "var n[2] integer in [0, 30]; norm(n) = 25; n_1 >= 1; minimize n_1",
    7,
  ],
  "the nearest point of a sphere in six dimensions": [
    "var x[6]; norm(x) = 2; minimize norm(x - [0.3, 0.4, 0, 0, 0, 0])",
    1.5,
  ],
  "the same, by squares": [
    "var x[8]; sum(x_i^2 for i in 1..8) = 4; minimize sum((x_i - 0.25)^2 for i in 1..8)",
    (2 - sqrt(0.5)) ** 2,
  ],
  "a strict negation": ["var x[2] in [0, 3]; not (x in ball([0, 0], 1)); minimize sum(x)", 1.0001],
  "a count of discs": ["var x[2]; maximize count(norm(x - [i, 0]) <= 1.2 for i in 1..6)", 3],
  "a logarithm that falls without end": ["var x in [0, 5]; minimize log(x)", "unbounded"],
  "a parabola followed sideways": ["var x, y; y = x^2; maximize x", "unbounded"],
  "a parabola followed upwards": ["var x, y; y = x^2; maximize y - 5*x", "unbounded"],
  "a logarithm followed upwards": ["var x, y; y = log(x); maximize y", "unbounded"],
  "a parabola that outgrows its argument": ["var x, y; y = x^2; maximize x - y", 1 / 4],
  "a logarithm that its argument outgrows": ["var x, y; y = log(x); maximize y - x", -1],
  "a norm beside its squares": ["var x[4]; norm(x) <= 1; maximize sum((2*x_i)^2 for i in 1..4)", 4],
  "squares beside their norm": [
    "var x[4]; sum(x_i^2 for i in 1..4) >= 1; minimize norm([x_1, x_2, x_3, x_4, 1])",
    SQRT2,
  ],
  "shifted squares beside a norm": [
    "var x[2]; norm(3*x) = 3; maximize (x_1 - 3)^2 + (4 - x_2)^2",
    36,
  ],
  "a norm beside a multiple of it": ["var x[5]; norm(x) <= 1; maximize norm(-2*x)", 2],
  "a free square": ["var x; maximize x^2", "unbounded"],
  "the outside of a disc": ["var x[2]; norm(x) >= 1; minimize x_1 + x_2", "unbounded"],
};

export const CONTINUA: Cases = {
  "an ellipsoid of indices": [
    "var x[3] in [-9, 9]; max(u·x) = 1 over u in ellipsoid([0, 0, 0], [[1, 0, 0], [0, 2, 0], [0, 0, 4]]); maximize sum(x)",
    sqrt(1 + 1 / 4 + 1 / 16),
  ],
  "a simplex of indices": [
    "var x[4] in [0, 5]; max(u·x) = 2 over u in simplex(4); minimize [4, 3, 5, 6]·x",
    6,
  ],
  "a hull of indices": [
    "var x[2] in [0, 5]; max(u·x) = 6 over u in hull([[1, 0], [0, 2], [3, 1]]); minimize sum(x)",
    2,
  ],
  "a polytope of indices with many vertices": [
    "param A = [[count(i = j) - count(i = j + 12) for j in 1..12] for i in 1..24]; var x[12]; max(u·x) <= 1 over u in polytope(A, [1 for i in 1..24]); maximize sum(i * x_i for i in 1..12)",
    12,
  ],
  "a minimum over a ball": [
    "var x[2] in [0, 9]; min(u·x) >= 1 over u in ball([1, 1], 0.5); minimize sum(x)",
    2 / (2 - SQRT2 / 2),
  ],
  "a minimum over an arc": [
    "var x[2] in [-3, 3]; min(cos(t)*x_1 + sin(t)*x_2) = -1 over t in [0, pi/2]; maximize sum(x)",
    2,
  ],
  "the best quadratic for a cube": [
    "var c[3]; minimize max(abs(t^3 - c_1 - c_2*t - c_3*t^2)) over t in [-1, 1]",
    0.25,
  ],
  "the best polynomial for an eighth power": [
    "var c[0..7]; minimize max(abs(t^8 - sum(c_k * t^k for k in 0..7)) for t in [-1, 1])",
    2 ** -7,
  ],
  "the best quadratic for a kink": [
    "var c[3]; minimize max(abs(abs(t) - c_1 - c_2*t - c_3*t^2)) over t in [-1, 1]",
    0.125,
  ],
  "the best line for a root": [
    "var a, b; minimize max(abs(sqrt(t) - a - b*t)) over t in [0, 1]",
    0.125,
  ],
  "the best plane for a product": [
    "var a, b, c; minimize max(abs(s*t - a - b*s - c*t)) over s in [0, 1], t in [0, 1]",
    0.25,
  ],
  "the best plane for a paraboloid on a disc": [
    "var a, b[2]; minimize max(abs(u_1^2 + u_2^2 - a - u·b)) over u in ball([0, 0], 1)",
    0.5,
  ],
  "a line above a tangent curve": [
    "var a, b; forall t in [0, 1]: a + b*t >= sin(t); minimize a + b/2",
    sin(0.5),
  ],
  "a curved body on a simplex": [
    "var h; forall u in simplex(3): u_1 * u_2 * u_3 <= h; minimize h",
    1 / 27,
  ],
  "a circle of indices": [
    "var x[2] in [0, 2]; max(cos(t)*x_1 + sin(t)*x_2) = 1 over t in [0, 2*pi]; minimize 2*x_1 + 3*x_2",
    2,
  ],
  "a circle of indices, with free variables": [
    "var x[2]; max(cos(t)*x_1 + sin(t)*x_2) >= 1 over t in [0, 2*pi]; minimize norm(x - [0.3, 0.4])",
    0.5,
  ],
  "a sphere in its angles": [
    "var x[3] in [0, 0.7]; max(cos(s)*cos(t)*x_1 + cos(s)*sin(t)*x_2 + sin(s)*x_3) = 1 over s in [0, pi/2], t in [0, pi/2]; minimize [1, 2, 3]·x",
    2.1 + 3 * sqrt(0.02),
  ],
  "two arcs": [
    "var x[2] in [0, 3]; max(cos(t)*x_1 + sin(t)*x_2) = 1 over t in [0, pi/2]; max(2*cos(t)*x_1 + 0.5*sin(t)*x_2) = 1 over t in [0, pi/2]; maximize sum(x)",
    3 / sqrt(5),
  ],
  "a conjugate function": [
    "var x, y in [-2, 2]; max(t*x - t^2/2 + y) = 1 over t in [-3, 3]; minimize norm([x, y + 1])",
    sqrt(3),
  ],
  "a conjugate of two arguments": [
    "var x[2] in [0, 3]; max(u·x - u_1^2 - u_2^2) >= 1 over u in [-2, 2]^2; minimize norm(x - [0.6, 0.8])",
    1,
  ],
  "a maximised supremum": [
    "var x[2] in [-1, 1]; maximize max(sin(t)*x_1 + 2*cos(t)*x_2) over t in [0, 3]",
    sqrt(5),
  ],
  "a concave kink in the index": [
    "var x[2] in [0, 2]; max((1 - abs(t - 0.3))*x_1 + 0.5*t*x_2) = 1 over t in [0, 1]; x_2 <= x_1; minimize x_1",
    1 / 1.15,
  ],
  "a narrow peak in a slope": [
    "var x[2] in [0, 5]; max(exp(-1e6 * (t - 0.3)^2) * x_1 + 0.1*t*x_2) = 1 over t in [0, 1]; minimize x_1 + x_2",
    1,
  ],
  "a continuum in a disjunct": [
    "var x in [0, 9]; (forall t in [0, 1]: x*t >= exp(t) - 1) or x >= 5; minimize x",
    E - 1,
  ],
  "an arc that the box cannot reach": [
    "var x[2] in [-1, 1]; max(cos(t)*x_1 + sin(t)*x_2) = 1.3 over t in [0, 0.3]",
    "infeasible",
  ],
  "a ray under every index": [
    "var x[2]; forall t in [0, 1]: cos(t)*x_1 + sin(t)*x_2 <= exp(t); minimize x_1",
    "unbounded",
  ],
  "a body that is constant on a sphere": [
    "var x[3] in [0, 3]; max(sum(u_i^2 * x_i for i in 1..3)) = 1 over u in ball([0, 0, 0], 1); maximize sum(x)",
    3,
  ],
  "a body with a kink at the centre of a disc": [
    "var x[2] in [0, 3]; max(u·x - norm(u)) = 1 over u in ball([0, 0], 1); minimize [1, 2]·x",
    2,
  ],
  "a concave body on a ball in six dimensions": [
    `var h; forall u in ball(${origin(6)}, 1): sum(u) - u·u <= h; minimize h`,
    sqrt(6) - 1,
  ],
  "a narrow peak in a square": [
    "var s in [0, 5]; max((1 + exp(-1e8 * ((a - 0.2)^2 + (b - 0.7)^2))) * s) = 1 over a in [0, 1], b in [0, 1]; maximize s",
    0.5,
  ],
  "a circle of indices below a negative level": [
    "var x[2]; max(cos(t)*x_1 + sin(t)*x_2) = -1 over t in [0, 2*pi]",
    "infeasible",
  ],
  "an entropy": [
    "var x in [0, 5]; max(t*x - t*log(t)) = 2 over t in [0, 9]; minimize x",
    1 + log(2),
  ],
  "a damped wave": [
    "var h; forall t in [0, 20]: exp(-t) * sin(t) <= h; minimize h",
    exp(-PI / 4) * sin(PI / 4),
  ],
};
