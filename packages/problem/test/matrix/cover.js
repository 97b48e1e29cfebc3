// Picks the combinations that one method is tried on. A refused one covers nothing but its cause.
import { seededRandom } from '@fem/testing';
import { judge, refusalOf } from './judge.js';
import { MESHES } from './meshes.js';
import { AXES, exists, isPolynomial } from './problems.js';

const KEYS = Object.keys(AXES);

/** A goal is part of a combination: values that must be solved together, or refused. */
export const SINGLES = KEYS.flatMap((key) => AXES[key].map((value) => ({ [key]: value })));

const pairsOf = (first, second) =>
  AXES[first].flatMap((a) => AXES[second].map((b) => ({ [first]: a, [second]: b })));

export const ALL_PAIRS = KEYS.flatMap((first, k) =>
  KEYS.slice(k + 1).flatMap((second) => pairsOf(first, second)),
);

export const meets = (combination, goal) =>
  Object.keys(goal).every((key) => combination[key] === goal[key]);

export const labelOf = (combination) =>
  Object.entries(combination)
    .filter(([key, value]) => value !== AXES[key][0])
    .map((pair) => pair.join('='))
    .join(' ') || 'the plainest problem';

export const PLAINEST = Object.fromEntries(KEYS.map((key) => [key, AXES[key][0]]));

/** What the narrowest methods need of a problem. */
const CONCESSIONS = [
  {},
  { time: 'default' },
  { time: 'default', form: 'conservative' },
  { diffusion: 'none' },
  { reaction: 'none' },
  { flow: 'along-x' },
  { data: 'constant' },
  { data: 'constant', reaction: 'none' },
];

/** The changes that can make room for a goal that does not exist beside the plainest values. */
const ROOM = [{}, { time: 'default' }];

/** About how many times the work of the plainest problem a combination takes. */
function costOf(row, combination) {
  const { mesh, degree, data, time } = combination;
  const { dimension } = MESHES[mesh];
  const ofSpace = [0.5, degree, 4 * degree ** 3][dimension - 1];
  const ofTime = { steady: 1, 'fractional-step': 4 }[time] ?? 2;
  const ofLevels = isPolynomial(combination) ? 1 : [2, 3, 10][dimension - 1];
  const ofMethod = row.isExact ? 1 : [1, 1.25, 4][dimension - 1];
  return ofSpace * ofTime * ofLevels * ofMethod * (data === 'in-u' ? 3 : 1);
}

/** Random combinations that meet a goal, cost at most `budget`, and have nothing that is `refused`. */
export function drawsFor(row, goal, random, budget, refused = []) {
  const isAllowed = (values) => !refused.some((cause) => meets(values, cause));
  const choices = KEYS.map((key) => AXES[key].filter((value) => isAllowed({ [key]: value })));
  const draw = () => {
    const drawn = {};
    KEYS.forEach((key, k) => {
      drawn[key] = goal[key] ?? choices[k][Math.floor(random() * choices[k].length)];
    });
    return drawn;
  };
  return Array.from({ length: 300 }, draw).filter(
    (drawn) => exists(drawn) && costOf(row, drawn) <= budget && isAllowed(drawn),
  );
}

/**
 * Tries a row until each goal is met by a solved combination, or is refused even with all else as
 * plain as the row can take. What is combined at random costs at most `budget`.
 */
export function cover(row, goals, { seed = 1, budget = 6, onTrial } = {}) {
  const random = seededRandom(seed);
  const trials = new Map();
  const trial = (combination) => {
    const label = labelOf(combination);
    if (!trials.has(label)) {
      trials.set(label, { combination, ...judge(row, combination) });
      onTrial?.(trials.get(label));
    }
    return trials.get(label);
  };
  const isTaken = (goal) =>
    [...trials.values()].some(({ combination, refusal }) => !refusal && meets(combination, goal));

  const accepted = new Set();
  const isRefused = (combination) => {
    const label = labelOf(combination);
    if (trials.has(label)) return trials.get(label).refusal !== undefined;
    const refusal = accepted.has(label) ? undefined : refusalOf(row, combination);
    if (refusal) trials.set(label, { combination, refusal });
    else accepted.add(label);
    return refusal !== undefined;
  };

  const meshes = AXES.mesh.filter((mesh) =>
    MESHES[mesh].shapes.every((shape) => row.cells.includes(shape)),
  );
  const home = meshes
    .filter((mesh) => row.cells.includes(mesh))
    .flatMap((mesh) => CONCESSIONS.map((concession) => ({ ...PLAINEST, mesh, ...concession })))
    .find((combination) => !isRefused(combination));
  if (!home) return [...trials.values()];

  const refused = [];
  const isOpen = (goal) => !isTaken(goal) && !refused.some((cause) => meets(goal, cause));
  const alone = (goal) => ROOM.map((room) => ({ ...home, ...room, ...goal })).find(exists);
  const isRefusedAlone = (goal) => !alone(goal) || isRefused(alone(goal));
  /** The goal among other values that meet as many open goals as a few draws find. */
  const around = (goal, open) =>
    drawsFor(row, goal, random, budget, refused)
      .map((drawn) => ({ drawn, gain: open.filter((other) => meets(drawn, other)).length }))
      .sort((a, b) => b.gain - a.gain)[0]?.drawn;

  // What the table rules out is tried alone if it is a goal, and never in company.
  const isRuledOut = ({ mesh, degree }) =>
    mesh ? !meshes.includes(mesh) : degree && !row.degrees.includes(degree);
  for (const single of SINGLES.filter(isRuledOut))
    if (!goals.includes(single) || isRefusedAlone(single)) refused.push(single);

  for (let open = goals.filter(isOpen); open.length > 0; open = open.filter(isOpen)) {
    const [goal] = open;
    const combination = around(goal, open);
    if (combination && !trial(combination).refusal) continue;
    const suspects = SINGLES.filter((single) => combination && meets(combination, single));
    const causes = suspects.filter((suspect) => isOpen(suspect) && isRefusedAlone(suspect));
    refused.push(...causes);
    if (causes.length > 0) continue;
    // Only some values together are refused, or too costly.
    if (!alone(goal) || trial(alone(goal)).refusal) refused.push(goal);
  }
  return [...trials.values()];
}
