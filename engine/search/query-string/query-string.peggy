// The syntax of the query_string query and of QSTR. Texts keep their backslashes; see tree.ts for the result.

Start = _ @Query

Query = first:(Words / Clause) rest:(Words / Joined)* { return [first, ...rest]; }

Joined = conjunction:(@(And / Or) _)? clause:Clause { return { ...clause, conjunction: conjunction ?? undefined }; }

// Plain words in a row are one text: a keyword field is searched for all of it.
Words = first:(@Word _) rest:(@Word _ !([:^~] / Star / And / Or))+ {
  return { kind: 'words', text: [first, ...rest].join(' ') };
}

Clause = modifier:(@Modifier _)? field:(@(Word / Star) _ ":" _)? operand:Operand {
  return { kind: 'clause', modifier: modifier ?? undefined, field: field ?? undefined, operand };
}

Modifier
  = "+" !Space { return 'required'; }
  / (([-!] !Space) / ("NOT" !PatternCharacter)) { return 'prohibited'; }

Operand
  = "(" _ clauses:Query ")" _ boost:Boost? { return { kind: 'group', clauses, boost: boost ?? undefined }; }
  / range:Range _ boost:Boost? { return { ...range, boost: boost ?? undefined }; }
  / term:Term _ suffixes:Suffixes { return { ...term, ...suffixes }; }

Suffixes
  = boost:Boost slop:Slop? { return { boost, slop: slop ?? undefined }; }
  / slop:Slop boost:Boost? { return { boost: boost ?? undefined, slop }; }
  / "" { return {}; }

Boost = "^" digits:$([0-9]+ ("." [0-9]+)?) _ { return Number(digits); }

Slop = "~" @$TermCharacter* _

Term
  = '"' text:$([^"\\] / Escape)* '"' { return { kind: 'phrase', text }; }
  / "/" text:$(("\\/" &([^/]* "/")) / [^/])* "/" { return { kind: 'regexp', text }; }
  / text:(Word / (@[+\-!] Space)) { return { kind: 'word', text }; }
  / text:$(TermStart TermCharacter*) "*" !PatternCharacter { return { kind: 'prefix', text }; }
  / !Keyword text:$((TermStart / [*?]) PatternCharacter*) { return { kind: 'wildcard', text }; }

Range = open:[[{] _ lower:Bound _ "TO" !BoundCharacter _ upper:Bound _ close:[\]}] {
  const bound = (value, isIncluded) => (value === null ? undefined : { value, isIncluded });
  return { kind: 'range', lower: bound(lower, open === '['), upper: bound(upper, close === ']') };
}

Bound
  = "*" !BoundCharacter { return null; }
  / '"' @$('\\"' / [^"])+ '"' !BoundCharacter
  / $BoundCharacter+

BoundCharacter = [^ \]}]

Word = !Keyword @$(TermStart TermCharacter*) !PatternCharacter

Star = @"*" !PatternCharacter

Keyword = And / Or / ("NOT" !PatternCharacter)

And = ("AND" / "&&") !PatternCharacter { return 'and'; }

Or = ("OR" / "||") !PatternCharacter { return 'or'; }

TermStart = [^ \t\n\r\u3000+\-!():^[\]"{}~*?\\/] / Escape

TermCharacter = TermStart / [+-]

PatternCharacter = TermCharacter / [*?]

Escape = "\\" .

Space = [ \t\n\r\u3000]

_ = Space*
