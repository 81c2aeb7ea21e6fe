// JSON as Firebase reads a rules file: with comments, trailing commas and strings over several lines.
// `build` is the JsonBuilder of src/rules/json.ts. Its `missing` throws.

{
  const { build } = options;
  const missing = (what) => build.missing(what, offset());
}

Document "JSON" = _ @Value _ (!. / &{ return missing('the end of the file'); })

Value
  = Object
  / Array
  / String
  / ("-"? ("0" / [1-9] [0-9]*) ("." [0-9]+)? ([eE] [+-]? [0-9]+)?) { return build.primitive(Number(text()), range()); }
  / ("true" / "false" / "null") { return build.primitive(JSON.parse(text()), range()); }
  / &{ return missing('a value'); } .

Object = "{" Enter _ entries:(!"}" @Entry _ ("," _ / &"}" / &{ return missing('a comma or a closing brace'); }))* "}" {
  return build.object(entries, range());
}

Entry = key:(String / &{ return missing('a key in double quotes'); }) _ (":" / &{ return missing('`:`'); }) _ value:Value {
  return { key, value };
}

Array = "[" Enter _ items:(!"]" @Value _ ("," _ / &"]" / &{ return missing('a comma or a closing bracket'); }))* "]" {
  return build.array(items, range());
}

Enter = &{ return build.enter(offset()); }

String = '"' ([^"\\] / "\\" .)* closed:'"'? { return build.string(closed !== null, range()); }

_ = Space* (Comment Space*)*

Space = [ \t\r\n\u00a0\ufeff]

Comment = ("//" [^\r\n]* / "/*" (!"*/" .)* "*/") { return build.comment(range()); }
