// The grammar of EQL. It gives the tree of tree.ts. Keywords are in lower case only.

{
  const source = () => options.sourceOf(location());
  const node = (kind, members) => ({ kind, source: source(), ...members });
  const operation = (name, args) => node('operation', { name, args });
  const joined = (name, args) => (args.length === 1 ? args[0] : operation(name, args));
  const chain = (first, links) =>
    links.reduce((left, [, name, , right]) => operation(name, [left, right]), first);
}

Query = _ body:(Series / Events) pipes:(_ '|' _ @Pipe)* _ { return { ...body, pipes }; }

Events = category:Category _ 'where' Break _ condition:Expression { return node('events', { category, condition }); }

// What a sample or a join may not have is refused later, with a better message than a grammar gives.
Series
  = kind:('sequence' / 'sample' / 'join') Break keys:(_ @Keys)? maxspan:(_ @Maxspan)? lateKeys:(_ @Keys)?
    steps:(_ @Step)+ until:(_ 'until' Break _ @Step)?
    { return node(kind, { keys: keys ?? [], maxspan, lateKeys, steps, until }); }

Keys = 'by' Break _ @Expression|1.., _ ',' _|

Maxspan = 'with' Break _ 'maxspan' _ '=' _ @Amount

Step
  = opening:('[' / '![') _ events:Events _ ']' keys:(_ @Keys)? runs:(_ 'with' Break _ 'runs' _ '=' _ @Amount)?
    { return { ...events, source: source(), isMissing: opening === '![', keys: keys ?? [], runs }; }

Amount "a number" = amount:$('-'? [0-9]+ ('.' [0-9]*)?) unit:(_ @Word)? { return { source: source(), amount, unit }; }

Category "an event category"
  = 'any' Break { return null; }
  / name:(Text / Word) { return { source: source(), name }; }

Pipe = name:Word args:(_ @Expression|1.., _ ',' _|)? { return { source: source(), name, args: args ?? [] }; }

// Expressions, from the loosest binding to the tightest

Expression = args:Conjunction|1.., _ 'or' Break _| { return joined('or', args); }

Conjunction = args:Negation|1.., _ 'and' Break _| { return joined('and', args); }

Negation
  = 'not' Break _ value:Negation { return operation('not', [value]); }
  / Comparison

Comparison = first:Lookup links:(_ Comparator _ Lookup)|..1| { return chain(first, links); }

Lookup = subject:Sum test:(_ @Test)? {
  if (!test) return subject;
  const plain = operation(test.name, [subject, ...test.args]);
  return test.not ? operation('not', [plain]) : plain;
}

Test
  = not:('not' Break _)? name:$('in' Break '~'?) _ '(' _ args:Expression|1.., _ ',' _| _ ')' { return { name, args, not }; }
  / name:$(':' / ('like' / 'regex') Break '~'?) _ args:Patterns { return { name, args }; }

Patterns
  = '(' _ @Literal|1.., _ ',' _| _ ')'
  / pattern:Literal { return [pattern]; }

Sum = first:Product links:(_ Sign _ Product)* { return chain(first, links); }

Product = first:Signed links:(_ Multiplier _ Signed)* { return chain(first, links); }

Signed
  = Primary
  / '+' _ @Signed
  / '-' _ value:Signed { return operation('negate', [value]); }

Primary
  = Literal
  / name:$(Word '~'?) _ '(' _ args:Expression|.., _ ',' _| _ ')' { return node('call', { name, args }); }
  / Field
  / '(' _ @Expression _ ')'

Field "a field" = optional:'?'? parts:(Word / Backticked)|1.., '.'|
  { return node('field', { name: parts.join('.'), isOptional: !!optional }); }

Literal "a value"
  = 'null' Break { return node('literal', { value: null }); }
  / ('true' / 'false') Break { return node('literal', { value: text() === 'true' }); }
  / value:Text { return node('literal', { value }); }
  / ([0-9]+ ('.' [0-9]*)? / '.' [0-9]+) ([eE] [+-]? [0-9]+)? Break { return node('number'); }

// Tokens

Text
  = '"""' @$((!'"""' [^\r\n])* ('"' &'"""')*) '"""'
  / '"' parts:($[^"\\\r\n]+ / Escape)* '"' { return parts.join(''); }

Escape
  = '\\' letter:[btnfr"\\] { return JSON.parse(`"\\${letter}"`); }
  // The documentation forbids it, but Elastic ships a rule that has it.
  / '\\' @"'"
  / '\\u{' digits:$[0-9a-fA-F]|2..8| '}' &{ return parseInt(digits, 16) <= 0x10ffff; }
    { return String.fromCodePoint(parseInt(digits, 16)); }

Word "a name" = !Keyword @$([a-zA-Z_@] [a-zA-Z0-9_]*)

Keyword
  = ('and' / 'any' / 'by' / 'false' / 'in' / 'join' / 'like' / 'maxspan' / 'not' / 'null' / 'of' / 'or' / 'regex'
    / 'sample' / 'sequence' / 'true' / 'until' / 'where' / 'with') Break

Backticked = '`' name:$([^`] / '``')+ '`' { return name.replaceAll('``', '`'); }

Comparator "an operator" = '==' / '!=' / '<=' / '>=' / '<' / '>'
Sign "an operator" = [+-]
Multiplier "an operator" = [*/%]

Break = ![a-zA-Z0-9_]

_ "a blank" = ([ \t\r\n]+ / '//' [^\r\n]* / Comment)*

Comment = '/*' (Comment / !'*/' !'/*' .)* '*/'
