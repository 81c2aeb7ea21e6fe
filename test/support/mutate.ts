const SWAPS = [
  ['&&', '||'],
  ['==', '!='],
  ['===', '!=='],
  ['<', '<='],
  ['>', '>='],
  ['+', '-'],
  ['true', 'false'],
  ['data', 'newData'],
  ['root', 'data'],
  ['isString', 'isNumber'],
  ['exists', 'hasChildren'],
  ['contains', 'beginsWith'],
  ['endsWith', 'contains'],
  ['toLowerCase', 'toUpperCase'],
  ['uid', 'provider'],
  ['null', 'true'],
];

function alternativesTo(token) {
  if (/^\d+$/.test(token)) return [String(Number(token) + 1)];
  if (token.startsWith("'")) return [`${token.slice(0, -1)}x'`];
  if (token === '!') return [''];
  return SWAPS.filter((pair) => pair.includes(token)).map((pair) => pair.find((other) => other !== token));
}

/** The text of JSON rules with one token changed. The result may not be valid rules. */
export function changeOneToken(random, text) {
  const tokens = [...text.matchAll(/'[^'"\\]*'|[$\w]+|&&|\|\||[=!]==?|[<>]=?|[!+-]/g)].filter(
    ([token]) => alternativesTo(token).length > 0,
  );
  if (tokens.length === 0) return text;
  const { 0: token, index } = random.pick(tokens);
  return text.slice(0, index) + random.pick(alternativesTo(token)) + text.slice(index + token.length);
}
