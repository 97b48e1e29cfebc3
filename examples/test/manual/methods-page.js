const row = (cells) =>
  `| ${cells.map((cell) => String(cell).replaceAll('|', '\\|')).join(' | ')} |`;
const table = (headings, rows) =>
  rows.length === 0 ? [] : [[headings, headings.map(() => '---'), ...rows].map(row).join('\n')];
const code = (word) => (word === undefined ? '' : `\`${word}\``);
const support = ({ degrees, cells }) =>
  degrees.length === 0
    ? 'For `fields` with no mesh.'
    : `Degree ${degrees.length > 4 ? `${degrees[0]} to ${degrees.at(-1)}` : degrees.join(', ')}; ${cells.join(', ')}.`;

/** One row for each option, naming the variants that share it. */
function optionRows({ options, variants }) {
  const owners = new Map(options.map((option) => [JSON.stringify(option), []]));
  for (const { name, options: own } of variants) {
    for (const option of own.map((entry) => JSON.stringify(entry)))
      owners.set(option, [...(owners.get(option) ?? []), name]);
  }
  return [...owners].map(([option, names]) => {
    const { name, values, default: standard, description, only, inTime } = JSON.parse(option);
    const notes = [
      only && (only === 'time' ? 'Only in time.' : 'Not in time.'),
      inTime && `In time: ${inTime.values.join(', ')}; default ${code(inTime.default)}.`,
    ];
    return [
      code(name) + (names.length > 0 ? ` (${names.join(', ')})` : ''),
      values.join(', '),
      code(standard),
      [description, ...notes].filter(Boolean).join(' '),
    ];
  });
}

function section(method) {
  const differing = (variant, text) => (text(variant) === text(method) ? '' : text(variant));
  const variantRows = method.variants.map((variant) => {
    const notes = [({ guarantee }) => guarantee, support, ({ citation }) => `${citation}.`].map(
      (text) => differing(variant, text),
    );
    return [code(variant.name), [variant.summary, ...notes].filter(Boolean).join(' ')];
  });
  return [
    `## ${method.name}`,
    `${method.summary} ${method.guarantee}`,
    `${support(method)}${method.systems === 'fields' ? ' Also for coupled `fields`.' : ''} Paper: ${method.citation}.`,
    ...table(['Option', 'Values', 'Default', 'Meaning'], optionRows(method)),
    ...table([code(method.variantKey), 'What it is'], variantRows),
  ];
}

/** The manual's page of methods, from the method table. */
export function methodsPage(methods) {
  const introduction = `# Methods

Choose one with \`method: supg\`, or with options as \`method: { name: afc, limiter: bjk }\`. The default is
[\`auto\`](problem-file.md#element-and-method). \`fem methods NAME\` prints the same facts; both come from the
method table.`;
  const overview = table(
    ['Method', 'What it is'],
    methods.map(({ name, summary }) => [`[${name}](#${name})`, summary]),
  );
  return `${[introduction, ...overview, ...methods.flatMap(section)].join('\n\n')}\n`;
}
