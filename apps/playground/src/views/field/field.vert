#version 300 es

uniform mat4 toClip;
uniform vec3 sides;
uniform float dotSize;

in vec3 spot;
in vec2 levelAndAlarm;

out vec3 place;
// At the centroid, because a value from outside the triangle could pass a bound that it keeps.
centroid out float level;
// Positive in a triangle that has a vertex below the bounds (x), or above them (y).
centroid out vec2 alarm;

void main() {
  place = spot * sides;
  level = levelAndAlarm.x;
  alarm = vec2(levelAndAlarm.y < 0.0, levelAndAlarm.y > 0.0);
  gl_PointSize = dotSize;
  bool isLeftOut = dotSize > 0.0 && levelAndAlarm.y == 0.0;
  gl_Position = isLeftOut ? vec4(2.0, 2.0, 2.0, 1.0) : toClip * vec4(spot, 1.0);
}
