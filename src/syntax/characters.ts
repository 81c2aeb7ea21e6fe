// Tests on characters of any script, for wording syntax errors.

/**
 * Built at first use. As a literal, a pattern with `\p{...}` loads Unicode's tables when its file is loaded, and
 * every run would pay for that.
 */
function onDemand(pattern: string): (text: string) => RegExpExecArray | null {
  let built: RegExp | undefined;
  return (text) => {
    built ??= new RegExp(pattern, 'su');
    return built.exec(text);
  };
}

/** The word, short string, operator or single character that the text begins with. */
export const matchToken = onDemand(
  String.raw`^(?:[\p{L}\w$]{1,40}|"[^"\r\n]{0,40}"|'[^'\r\n]{0,40}'|&&|\|\||[=!<>]=+|=>|.)`,
);

/** Its group is the name that the text seems to declare. */
export const matchDeclaration = onDemand(String.raw`^(?:(?:type|function|const)\s+)?([\p{L}\w$]+)`);

export const matchInvisible = onDemand(String.raw`^[\p{C}\p{Z}]`);
