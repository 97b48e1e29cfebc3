#version 300 es
precision highp float;

uniform sampler2D colourMap;
// The levels of the two bounds, and the colours past them.
uniform vec2 bounds;
uniform vec3 below;
uniform vec3 above;
uniform vec3 notFinite;
// The direction to the light, or zero for none.
uniform vec3 light;
// The colour of lines, or zero while faces are drawn.
uniform vec4 ink;
uniform float opacity;

in vec3 place;
centroid in float level;
centroid in vec2 alarm;

out vec4 colour;

// An excess of a millionth of the scale shows, and one of 3% has the full colour.
float strength(float excess) {
  float decades = log(max(excess, 1e-6)) / log(10.0);
  return mix(0.25, 1.0, smoothstep(-6.0, -1.5, decades));
}

void main() {
  vec3 tint = texture(colourMap, vec2(level, 0.5)).rgb;
  if (alarm.x > 0.0 && level <= bounds.x) tint = mix(tint, below, strength(bounds.x - level));
  if (alarm.y > 0.0 && level >= bounds.y) tint = mix(tint, above, strength(level - bounds.y));
  if (isnan(level) || isinf(level)) tint = notFinite;
  if (light != vec3(0.0)) {
    vec3 normal = normalize(cross(dFdx(place), dFdy(place)));
    tint *= 0.66 + 0.38 * max(0.0, dot(normal, light));
  }
  colour = ink.a > 0.0 ? vec4(ink.rgb, 1.0) * ink.a : vec4(tint, 1.0) * opacity;
}
