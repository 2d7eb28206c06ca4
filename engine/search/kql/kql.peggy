// The Kibana Query Language, as Elasticsearch reads it. Texts keep their backslashes; see tree.ts for the result.

Start = _ @Query?

// AND and OR have one precedence, and group from the right.
Query = first:Simple rest:(operator:(And / Or) query:Simple { return { operator, query }; })* {
  return rest.length > 0 ? { kind: 'chain', first, rest } : first;
}

Simple
  = Not query:Simple &Boundary { return { kind: 'not', query }; }
  / "(" _ @Query ")" _
  / field:Name ":" _ "{" _ query:Query "}" _ { return { kind: 'nested', field, query }; }
  / &{ return options.hasValueLists; } field:Name ":" _ "(" _ query:Query ")" _ { return { kind: 'values', field, query }; }
  / field:Name ":" _ value:Operand { return { kind: 'match', field, value }; }
  / field:Name operator:$([<>] "="?) _ value:(Quoted / Words) { return { kind: 'range', field, operator, value }; }
  / value:Value { return { kind: 'match', value }; }

Operand = "(" _ @Value ")" _ / Value

// A keyword at either end of a value is a word, where it joins nothing.
Value
  = Quoted
  / first:Keyword? middle:Word+ last:LastKeyword? &Boundary {
      return { offset: offset(), words: [first, ...middle, last].filter((word) => word !== null) };
    }
  / first:Keyword last:LastKeyword? &Boundary { return { offset: offset(), words: last === null ? [first] : [first, last] }; }

LastKeyword = @Keyword &(End / ((And / Or) !End))

Boundary = End / And / Or

End = [)}] / !.

Name = Quoted / word:Word { return { offset: offset(), words: [word] }; }

Words = words:Word+ { return { offset: offset(), words }; }

Word = !Keyword @$Character+ _

// A quote after a backslash ends the text only if it is the last one, even where that backslash is escaped.
Quoted = '"' quoted:$(('\\"' &([^"]* '"')) / [^"])* '"' _ { return { offset: offset(), quoted }; }

Keyword = @$("and"i / "or"i / "not"i) !Character _

And = "and"i !Character _ { return 'and'; }

Or = "or"i !Character _ { return 'or'; }

Not = "not"i !Character _

Character = [^ \t\n\r\u3000\\():<>"{}] / ("\\" ("and"i / "or"i / "not"i / [ tnr\\():<>"*{}]i / ("u"i [0-9a-f]i|4|)))

_ = [ \t\n\r\u3000]*
