// One expression of Firebase's rules language.
// `build` is the RuleBuilder of src/rules/read-expression.ts. Its `missing` throws.

{
  const { build } = options;
  const missing = (what) => build.missing(what, offset());
}

Rule "rule" = _ @Expression (";" _)? (!. / &{ return missing('an operator or the end of the rule'); })

Expression
  = &{ return build.enter(offset()); }
    first:Operand rest:(@Operator _ @Operand)*
    branches:("?" _ @Expression (":" _ / &{ return missing('`:`'); }) @Expression)? {
      return build.expression(first, rest, branches);
    }

Operator
  = "&&" / "||" / "<=" / ">=" / [<>*/%] / @"+" !"+" / @"-" !"-"
  / @"==" "="? / @"!=" "="?

Operand = prefixes:(@Prefix _)* base:Primary _ suffixes:(@Suffix _)* { return build.operand(prefixes, base, suffixes); }

Prefix = ("!" / "-" !"-") { return { operator: text(), ...range() }; }

Suffix
  = "." _ name:(Word / &{ return missing('a name'); }) { return { name, ...range() }; }
  / "[" _ index:Expression ("]" / &{ return missing('`]`'); }) { return { index, ...range() }; }
  / "(" _ args:Expressions (")" / &{ return missing('`)`'); }) { return { args, ...range() }; }

Primary
  = Word { return build.word(text(), range()); }
  / ("'" ([^'\\\r\n\u2028\u2029] / "\\" .)* ("'" / Unclosed) / '"' ([^"\\\r\n\u2028\u2029] / "\\" .)* ('"' / Unclosed)) {
      return build.string(text(), range());
    }
  / ("0" [xX] [0-9a-fA-F]+ / ([0-9]+ ("." [0-9]*)? / "." [0-9]+) ([eE] [+-]? [0-9]+)?) { return build.number(text(), range()); }
  / "/" body:$PatternPart+ ("/" / Unclosed) flags:$[a-zA-Z]* {
      return build.pattern(body, flags, range());
    }
  / "(" _ inner:Expression (")" / &{ return missing('`)`'); }) { return build.group(inner, range()); }
  / "[" _ items:Items ("]" / &{ return missing('`]`'); }) { return build.list(items, range()); }
  / &{ return missing('a value'); }

Expressions = (![)\]] @Expression)|.., "," _|

Items = items:Expressions (&{ return items.length > 0; } "," _)? { return items; }

Unclosed = &{ return missing('the end of the string or pattern'); }

// A class may hold a `/`. One that is never closed runs to the end of the pattern, so that it is searched only once.
PatternPart = Escape / "[" (Escape / [^\]\\\r\n])* "]" / "[" (Escape / [^/\\\r\n])* / [^/\\\r\n]

Escape = "\\" [^\r\n]

Word = $([a-zA-Z_$\u00c0-\u1fff\u3001-\ud7ff] [a-zA-Z0-9_$\u00c0-\u1fff\u3001-\ud7ff]*)

_ = Space* (Comment Space*)*

Space = [ \t\r\n\v\f\u00a0\ufeff]

Comment = ("//" [^\r\n]* / "/*" (!"*/" .)* "*/") { return build.comment(range()); }
