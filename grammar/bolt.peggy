// The Bolt language. Actions only build nodes, through the Builder of src/syntax/builder.ts.
//
// Alternatives part ways within a few words, so no expression is read twice. Once only one reading is left,
// `missing(...)` records what should have come, and fails. The enclosing item then falls to `Broken`, which
// reports that fault and skips to where src/syntax/recovery.ts says the next item begins.
// (A `.` after `missing` is never reached: it shows Peggy that a loop cannot spin in place.)

{
  const { build, recovery } = options;
  const lastCommentEnd = input.lastIndexOf('*/');
  const lastArrow = input.lastIndexOf('=>');
  const missing = (what) => recovery.missing(what, offset());
}

// The display name switches off Peggy's own lists of expected tokens, which are slow and never shown.
File "file" = _ @(@Statement Separators)*

Statement
  = @(Function / Path / Type / Import / Constant / &. &{ return missing('statement'); } .) Sound
  / &. &{ return recovery.giveUp('statement', offset()); } @Broken

Sound = &{ return recovery.isSound(); }

Broken = (&{ return recovery.isSkipping(offset()); } .)+ { return build.broken(range()); }

Separators = ([ \n,;] / &[^!-.0-~] @(Space / Comment))*

Import = "import" !WordPart _ file:(String / &{ return missing('file'); }) { return build.import(file, range()); }

Constant = "const" !WordPart _ name:NeededName _ ("=" / &{ return missing('='); }) _ value:Expression {
  return build.constant(name, value, range());
}

// Functions and methods

Function
  = (&"f" "function" !WordPart _ !"(")? name:Name _ "(" _ parameters:Names (")" / &{ return missing('parameter'); }) _
    body:FunctionBody { return build.function(name, parameters, body.value, offset(), body.end); }

// `never` is a keyword only before a method.
Promise = &"n" "never" !WordPart _ &(Word _ "(") method:Function { return build.promise(method, range()); }

FunctionBody
  = "{" _ (&"r" "return" !WordPart _)? value:Expression (";" _)? ("}" / &{ return missing('function-end'); }) Sound {
      return { value, end: range().end };
    }
  / "=" _ value:Expression { return { value, end: value.end }; }
  / &{ return missing('function-body'); }

Names = &")" { return []; } / @(@Name _)|.., "," _| ("," _)?

// Paths

Path
  = ("path" !WordPart _ (&"/" / &{ return missing('path'); }) / !"/*") segments:Segments _
    type:("is" !WordPart _ @HeaderType)? Sound
    body:(PathBody / ";" { return null; } / &{ return missing(type ? 'typed-path-body' : 'path-body'); }) {
      return build.path(segments, type, body, range());
    }

Segments = "/" @Segment|.., "/"| ("//" [^ \t\r\n] &{ return missing('segment'); } / !"//" "/" !CommentRest / "")

// `/a/*note*/ {` has a comment, while `/a/* {` and `/a/*/b {` have the key `*`.
CommentRest = "*" [^*/{;\r\n]+ "*/" (Space / [{;])

Segment
  = "{" _ name:Name _ ("=" _ "*" _)? "}" { return build.capture(name, range()); }
  / "[" _ key:String _ "]" { return build.quotedSegment(key, range()); }
  // firebase-bolt takes `{user-id}` and `a{b}` as plain keys.
  / !CommentRest ([a-zA-Z0-9] / !Space [^/;{}] / "{" (!Space [^/;{}()])+ "}")+ { return build.segment(text(), range()); }

PathBody = "{" &{ return recovery.enter(offset()); } _ members:(!BodyEnd @PathMember Separators)* closed:"}"? {
  recovery.leave();
  return build.body(members, closed, range());
}

PathMember
  = @(Promise / Function / Path / Misplaced / &{ return missing('path-member'); } .) Sound
  / &{ return recovery.giveUp('member', offset()); } @Broken

// A statement that cannot be a member shows, if it is not indented, that a `}` was left out.
BodyEnd = "}" / &TopLevel &{ return recovery.isOutdented(offset()); } / !.

TopLevel = &[tci] (("type" / "const") Space+ Word / "import" Space+ ["'])

Misplaced = &TopLevel &{ return missing('top-level'); } .

// Types

Type
  = "type" !WordPart _ name:NeededName _ parameters:("<" _ @Names (">" / &{ return missing('type-parameter'); }) _)?
    definition:TypeDefinition { return build.type(name, parameters, definition, range()); }

TypeDefinition
  = "=" _ alias:AliasType { return { alias }; }
  / bases:("extends" !WordPart _ @HeaderType|1.., "," _|)? Sound
    body:(TypeBody / ";" { return null; } / &{ return missing('type-body'); }) { return { bases, body }; }

TypeBody
  = "{" Sound &{ return recovery.enter(offset()); } _
    members:(!(BodyEnd / "path" Space+ "/") @TypeMember Separators)* closed:"}"? {
      recovery.leave();
      return build.body(members, closed, range());
    }

TypeMember
  = @(Promise / Function / Misplaced / Sound @Property) Sound
  / &{ return recovery.giveUp('member', offset()); } @Broken

Property
  = modifiers:(@("override" / "readonly") Space _ ![?:])|0..2| key:(PropertyKey / &{ return missing('type-member'); } .) _
    optional:("?" _)? (":" / &{ return missing('property-colon'); } .) _ type:FullType {
      return build.property(key, modifiers, optional !== null, type, range());
    }

PropertyKey
  = Word ![\-\u00aa-\u00bf] { return build.propertyKey(text(), false, range()); }
  / (WordPart / [\-\u00aa-\u00bf])+ { return build.propertyKey(text(), false, range()); }
  / key:String { return build.propertyKey(key.value, false, range()); }
  / "{" _ name:Name _ "}" { return build.propertyKey(name.name, true, range()); }

AliasType = ("|" _)? @FullType

// In a header a brace opens the statement's body, so it cannot refine the type before it.
HeaderType = members:CollectionType|1.., "|" _| { return build.union(members); }

// Most types are one name, and need none of the rest.
FullType
  = !("true" / "false") name:Name _ &[,;>)}] { return build.namedType(name, null, name); }
  / &{ return recovery.enter(offset()); } members:(RefinedType|1.., "|" _|)? &{ recovery.leave(); return members; } {
      return build.union(members);
    }

RefinedType = base:CollectionType refinement:(&"{" !("{" _ Word _ "}" _ [?:]) @TypeBody _ @Brackets*)? {
  return refinement ? build.collections(build.inlineType(base, refinement[0]), refinement[1]) : base;
}

CollectionType = element:SimpleType _ brackets:Brackets* { return build.collections(element, brackets); }

Brackets = @("[" _ "]" { return range(); }) _

SimpleType
  = ("true" / "false") !WordPart { return build.literalType(text() === 'true', range()); }
  / name:Name args:(_ "<" _ @FullType|1.., "," _| (">" / &{ return missing('type-argument'); }))? {
      return build.namedType(name, args, range());
    }
  / value:String { return build.literalType(value.value, range()); }
  / sign:"-"? value:Number { return build.literalType(sign ? -value.value : value.value, range()); }
  / body:TypeBody { return build.inlineType(null, body); }
  / "(" _ inner:FullType (")" / &{ return missing(')'); }) { return build.typeGroup(inner, range()); }
  / &{ return missing('type'); }

// Expressions. Each rule here also reads the space after it.

Expression
  = &{ return recovery.enter(offset()); } expression:Conditional? &{ recovery.leave(); return expression; } {
      return expression;
    }

Conditional
  = first:Operand rest:(@Operator _ @Operand)*
    branches:("?" _ @Expression (":" / &{ return missing(':'); }) _ @Expression)? {
      return build.expression(first, rest, branches);
    }

Operator
  = ![)}\],;] @(
      "&&" / "||" / "??" / @"==" "="? / @"!=" "="? / "<=" / ">=" / [<>+\-*%] / @"/" !"*"
      / @("and" { return '&&'; } / "or" { return '||'; } / "in") !WordPart !DefinitionAhead
    )

// After `f() = x` with no semicolon, `in` may be the name of the next definition.
DefinitionAhead = _ ([?:] / "(" _ Names ")" _ ("{" / "=" !"="))

Operand
  = base:Primary _ suffixes:(@Suffix _)* { return build.suffixed(base, suffixes); }
  / Sound prefixes:(@Prefix _)+ operand:Operand { return build.prefixed(prefixes, operand); }
  / &{ return missing('value'); }

Prefix = [!+\-] { return { operator: text(), start: offset() }; }

Suffix
  = "." _ name:(Name / &{ return missing('member'); }) { return { name, end: name.end }; }
  / "(" _ args:Arguments (")" / &{ return missing(')'); }) { return { args, end: range().end }; }
  / "[" _ index:Expression ("]" / &{ return missing(']'); }) { return { index, end: range().end }; }

Arguments = &[)\]] { return []; } / @(![)\]] @(MaybeLambda @Lambda / Expression))|.., "," _| ("," _)?

// Saves reading the first word of each argument twice.
MaybeLambda = &{ return offset() < lastArrow; }

Lambda = parameter:(@Name _ / "(" _ @Name _ ")" _) "=>" _ body:Expression { return build.lambda(parameter, body, range()); }

Primary
  = name:Name { return build.word(name); }
  / String
  / Number
  / "(" _ inner:Expression (")" / &{ return missing(')'); }) { return build.group(inner, range()); }
  / "[" _ items:Arguments ("]" / &{ return missing(']'); }) { return build.list(items, range()); }
  / "/" !"*" body:$PatternPart+ "/" flags:$[a-zA-Z]* {
      return build.pattern(body, flags, range());
    }

// A class may hold a `/`. One that is never closed runs to the end of the pattern, so that it is searched only once.
PatternPart = Escape / "[" (Escape / [^\]\\\r\n])* "]" / "[" (Escape / [^/\\\r\n])* / [^/\\\r\n]

Escape = "\\" [^\r\n]

// Words and literals

String
  = ("'" ([^'\\\r\n] / StringEscape)* "'" / '"' ([^"\\\r\n] / StringEscape)* '"') { return build.string(text(), range()); }

StringEscape = "\\" ("\r\n" / "x" Hex|2| / "u" Hex|4| / "0" ![0-9] / [^xu0-9] / &{ return missing('escape'); })

Number
  = ("0" [xX] Hex+ / (("0" / [1-9] [0-9]*) ("." [0-9]*)? / "." [0-9]+) ([eE] [+\-]? [0-9]+)?) {
      return build.number(text(), range());
    }

Hex = [0-9a-fA-F]

NeededName = Name / &{ return missing('name'); }

// `Word` is spelled out here to save a call: a third of a file is names.
Name = name:$([a-zA-Z_$\u00c0-\u1fff\u3001-\ud7ff] [a-zA-Z0-9_$\u00c0-\u1fff\u3001-\ud7ff]*) {
  return build.name(name, offset());
}

Word = @[a-zA-Z_$\u00c0-\u1fff\u3001-\ud7ff] WordPart*

WordPart = [a-zA-Z0-9_$\u00c0-\u1fff\u3001-\ud7ff]

// Spaces and comments

// Between most tokens stands one space or none. `[^!-.0-~]` rules out the rest at a glance: it is anything but
// visible ASCII, or a slash.
_ = @" "? (&[^!-.0-~] @(" "+ / Space / Comment)*)?

// Without the check, each try at a comment that is never closed would read the rest of the file.
Comment = ("//" [^\r\n]* / "/*" &{ return offset() <= lastCommentEnd; } CommentPart* "*/") {
  build.comment(range());
}

CommentPart = [^*] / @"*" !"/"

// With the invisible characters that web pages, word processors and `cat` leave behind.
Space = [ \t\r\n\v\f\u00a0\u2000-\u200b\u2028\u2029\u202f\u205f\u3000\ufeff]
