// Parses the part of the shell's language that hooks and npm scripts are commonly written in.

/** Stands in a word for a part that is known only when the line runs. */
export const UNKNOWN = '\0';

export interface Command {
  readonly text: string;
  readonly words: readonly string[];
  /** What stands in parentheses, if the command is a subshell. */
  readonly group: readonly Command[] | undefined;
  readonly input: string | undefined;
  readonly output: string | undefined;
  /** Other files that it is redirected to, with `>>` or `2>`. */
  readonly logs: readonly string[];
  /** `&&`, `||`, `|`, `&` or `;`. */
  readonly next: string;
}

const TOKEN = /#.*|&&|\|\||\d?>&\d|\d?>>?|[<|&;()\n]|(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|[^\s"'\\<>|&;()])+|\S/gs;
const OPERATOR = /^(?:&&|\|\||[|&;\n])$/;
const KEYWORD = /^(?:if|for|while|until|case|eval|source|trap|[{!.])$/;

/** Undefined if the line uses more of the language than this knows. */
export function parseLine(line: string, variables: ReadonlyMap<string, string>): Command[] | undefined {
  if (/`|\$\(|<<|#.*\n/.test(line)) return undefined;
  const tokens = (line.match(TOKEN) ?? []).filter((token) => !token.startsWith('#'));
  if (tokens.some((token) => /^["'\\]$/.test(token))) return undefined;
  let at = 0;

  function list(): Command[] | undefined {
    const commands: Command[] = [];
    while (at < tokens.length && tokens[at] !== ')') {
      const parsed = command();
      if (!parsed) return undefined;
      if (parsed.text !== '') commands.push(parsed);
    }
    return commands;
  }

  function command(): Command | undefined {
    const start = at;
    const words: string[] = [];
    const logs: string[] = [];
    let group: Command[] | undefined;
    let input: string | undefined;
    let output: string | undefined;
    for (let token = tokens[at]; token && token !== ')' && !OPERATOR.test(token); token = tokens[++at]) {
      if (token === '(') {
        at++;
        group = list();
        if (!group || tokens[at] !== ')') return undefined;
      } else if (/^(?:<|\d?>>?)$/.test(token)) {
        const [file] = expand(tokens[++at] ?? '', variables);
        if (file === undefined) return undefined;
        if (token === '<') input = file;
        else if (/^1?>$/.test(token)) output = file;
        else logs.push(file);
      } else if (!/^\d?>&/.test(token)) words.push(...expand(token, variables));
    }
    if (KEYWORD.test(words[0] ?? '')) return undefined;
    const text = tokens.slice(start, at).join(' ');
    const next = tokens[at] === ')' ? ';' : (tokens[at++] ?? ';').replace('\n', ';');
    return { text, words, group, input, output, logs, next };
  }

  const commands = list();
  return at < tokens.length ? undefined : commands;
}

/** Fills in `$NAME` and `${NAME}`. */
export function substitute(text: string, variables: ReadonlyMap<string, string>): string {
  return text.replace(/\\[$"\\]|\$(?:\{([^}]*)\}|(\w+|[@*?]))/g, (match, braced?: string, plain?: string) =>
    match.startsWith('\\') ? match.slice(1) : (variables.get(braced ?? plain ?? '') ?? UNKNOWN),
  );
}

/** A word becomes several where a variable outside quotes holds a space. */
function expand(token: string, variables: ReadonlyMap<string, string>): string[] {
  const SPLIT = '\x01';
  return token
    .replace(
      /"((?:\\.|[^"\\])*)"|'([^']*)'|\\(.)|[^"'\\]+/gs,
      (bare, double?: string, single?: string, escaped?: string) =>
        double !== undefined
          ? substitute(double, variables)
          : (single ??
            (escaped !== undefined && process.platform === 'win32' ? bare : escaped) ??
            substitute(bare.replace(/^~|[*?]/g, UNKNOWN), variables).replace(/\s+/g, SPLIT)),
    )
    .split(SPLIT)
    .filter((word) => word !== '');
}
