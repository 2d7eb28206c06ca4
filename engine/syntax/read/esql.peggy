// The grammar of ES|QL. Its input is not the query but the kinds of its tokens (see lexicon.ts), each followed by a
// space, so that an error always lies at the start of a token. It gives the tree of tree.ts and checks nothing more.
// No rule reads a nested expression twice, so it needs no cache.

{
  const token = () => options.tokenAt(offset());
  const source = () => options.sourceOf(range());
  const node = (kind, members) => ({ kind, source: source(), ...members });
  const unsupported = (name, reads = [], makes = []) => node('unsupported', { name, reads, makes });
  const chain = (first, links) => (links.length === 0 ? first : node('chain', { first, links }));
}

Query = settings:('SET ' @Assignment '; ')* commands:Pipeline 'end ' { return { settings, commands }; }

Pipeline = first:SourceCommand rest:('| ' @ProcessingCommand)* { return [first, ...rest]; }

SourceCommand
  = 'FROM ' parts:(Index / Subquery)|1.., ', '| metadata:Metadata?
    { return node('from', { indices: parts.filter((it) => it.index), subqueries: parts.filter((it) => !it.index), metadata }); }
  / 'TS ' indices:Index|1.., ', '| metadata:Metadata? { return node('from', { indices, subqueries: [], metadata, isTimeSeries: true }); }
  / 'PROMQL ' parts:Promql+ { return node('promql', { parts }); }
  / 'ROW ' fields:Fields { return node('row', { fields }); }
  / 'SHOW ' 'INFO ' { return node('show info'); }
  / 'EXPLAIN ' '[ ' Pipeline '] ' { return unsupported('EXPLAIN'); }

ProcessingCommand
  = 'WHERE ' condition:Expression { return node('where', { condition }); }
  / 'EVAL ' fields:Fields { return node('eval', { fields }); }
  / 'KEEP ' columns:NamePattern|1.., ', '| { return node('keep', { columns }); }
  / 'DROP ' columns:NamePattern|1.., ', '| { return node('drop', { columns }); }
  / 'RENAME ' renamings:Renaming|1.., ', '| { return node('rename', { renamings }); }
  / 'SORT ' keys:SortKey|1.., ', '| { return node('sort', { keys }); }
  / 'LIMIT ' value:(!'param ' @Constant / &{ return options.has('limit_by_param'); } @Param)
    by:(&{ return options.has('limit_by'); } 'BY ' @Expression|1.., ', '|)? { return node('limit', { value, by }); }
  / 'SAMPLE ' value:Constant { return node('sample', { value }); }
  / 'STATS ' parts:Stats { return node('stats', parts); }
  / ('INLINE ' 'STATS ' / 'INLINESTATS ') parts:Stats { return node('inline stats', parts); }
  / 'FORK ' branches:('( ' @ProcessingCommand|1.., '| '| ') ')+ { return node('fork', { branches }); }
  / 'MV_EXPAND ' column:Name { return node('mv_expand', { column }); }
  / 'DISSECT ' input:Primary pattern:String settings:Setting|.., ', '|
    { return node('dissect', { input, pattern, settings }); }
  / 'GROK ' input:Primary first:String rest:(&{ return options.has('grok_several_patterns'); } ', ' @String)*
    { return node('grok', { input, patterns: [first, ...rest] }); }
  / 'ENRICH ' policy:Policy on:('ON ' @NamePattern)? columns:('WITH ' @EnrichColumn|1.., ', '|)?
    { return node('enrich', { policy, on, columns: columns ?? [] }); }
  / 'LOOKUP ' 'JOIN ' index:Index 'ON ' on:(&{ return options.has('lookup_join_on_condition'); } @Expression / !{ return options.has('lookup_join_on_condition'); } @Comparison)|1.., ', '| { return node('lookup join', { index, on }); }
  / word:('URI_PARTS ' / 'REGISTERED_DOMAIN ' / 'USER_AGENT ' / 'IP_LOCATION ') prefix:Name '= ' input:Primary map:With?
    { return node('parse', { name: word.trim().toLowerCase(), prefix, input, map }); }
  / word:('METRICS_INFO ' / 'TS_INFO ') { return node(word.trim().toLowerCase()); }
  / 'FUSE ' method:(@Identifier !'BY ')? clauses:FuseClause* { return node('fuse', { method, clauses }); }
  / 'MMR ' query:Primary? 'ON ' field:Name LimitWord value:Constant map:With? { return node('mmr', { query, field, value, map }); }
  / 'CHANGE_POINT ' value:Name key:('ON ' @Name)? as:('AS ' @Name ', ' @Name)?
    { return unsupported('CHANGE_POINT', key ? [value, key] : [value], [[as?.[0] ?? 'type', 'keyword'], [as?.[1] ?? 'pvalue', 'double']]); }
  / 'COMPLETION ' name:(@Name '= ')? prompt:Primary (InferenceOptions / !{ return options.has('inference_options'); } 'WITH ' NamePart)
    { return unsupported('COMPLETION', [prompt], [[name ?? 'completion', 'keyword']]); }
  / 'RERANK ' name:(@Name '= ')? query:Constant 'ON ' fields:Fields With?
    { return unsupported('RERANK', [query, ...fields.map(({ value }) => value)], [[name ?? '_score', 'double']]); }

// Parts of commands

Subquery = '( ' commands:Pipeline ') ' { return { source: source(), commands }; }

Assignment = name:Identifier '= ' value:(Constant / Map) { return { source: source(), name, value }; }

With = 'WITH ' @Map

InferenceOptions = &{ return options.has('inference_options'); } With?

FuseClause
  = word:Identifier 'BY ' names:Name|1.., ', '| { return { source: source(), word, names }; }
  / map:With { return { source: source(), map }; }

LimitWord = word:Identifier &{ return word.text.toUpperCase() === 'LIMIT'; }

Promql = 'promql ' { return token(); } / '( ' parts:Promql* ') ' { return node('group', { parts }); }

Stats = aggregates:Aggregate|.., ', '| by:('BY ' @Fields)? { return { aggregates, by: by ?? [] }; }

Index
  = cluster:Source ': ' index:Source { return { source: source(), cluster, index }; }
  / &{ return options.has('index_selectors'); } index:Source ':: ' selector:Source { return { source: source(), index, selector }; }
  / index:(Source / String) { return { source: source(), index }; }

Metadata
  = fields:MetadataFields { return { source: source(), fields, bracketed: false }; }
  / &{ return options.has('metadata_in_brackets'); } '[ ' fields:MetadataFields '] ' { return { source: source(), fields, bracketed: true }; }

MetadataFields = 'METADATA ' @Source|1.., ', '|

Fields = Field|1.., ', '|

Field = name:(@Name '= ')? value:Expression { return { source: source(), name, value }; }

Aggregate = field:Field where:('WHERE ' @Expression)? { return { source: source(), field, where }; }

SortKey = value:Expression direction:('ASC ' / 'DESC ')? nulls:('NULLS ' @('FIRST ' / 'LAST '))?
  { return { source: source(), value, descending: direction === 'DESC ', nullsFirst: nulls && nulls === 'FIRST ' }; }

Renaming
  = from:NamePattern 'AS ' to:NamePattern { return { source: source(), from, to }; }
  / &{ return options.has('rename_by_assignment'); } to:NamePattern '= ' from:NamePattern { return { source: source(), from, to }; }

EnrichColumn = to:(@NamePattern '= ')? from:NamePattern { return { source: source(), from, to: to ?? from }; }

Setting = name:Identifier '= ' value:Constant { return { source: source(), name, value }; }

// Expressions, from the loosest binding to the tightest

Expression = first:Conjunction links:(Or Conjunction)* { return chain(first, links); }

Conjunction = first:Negation links:(And Negation)* { return chain(first, links); }

Negation
  = operator:Not value:Negation { return node('prefix', { operator, value }); }
  / &{ return options.has('match_operator'); } field:MatchField ': ' query:Constant { return node('match', { field, query }); }
  / value:Comparison test:Test? { return test ? node('test', { value, ...test }) : value; }

MatchField = value:Name type:(':: ' @Identifier)? { return type ? node('cast', { value, types: [type] }) : value; }

Test
  = 'IS ' not:Not? 'NULL ' { return { test: 'is null', negated: !!not, args: [] }; }
  / not:Not? 'IN ' query:Subquery { return { test: 'in', negated: !!not, args: [], query }; }
  / not:Not? 'IN ' '( ' args:Comparison|1.., ', '| ') ' { return { test: 'in', negated: !!not, args }; }
  / not:Not? 'LIKE ' patterns:(&{ return options.has('like_list'); } @PatternList / OnePattern) { return { test: 'like', negated: !!not, ...patterns }; }
  / not:Not? 'RLIKE ' patterns:(&{ return options.has('rlike_list'); } @PatternList / OnePattern) { return { test: 'rlike', negated: !!not, ...patterns }; }

PatternList = '( ' args:LikePattern|1.., ', '| ') ' { return { args, isList: true }; }

OnePattern = pattern:LikePattern { return { args: [pattern] }; }

LikePattern = String / &{ return options.has('pattern_params'); } @Param

Comparison = first:Sum links:(Comparator Sum)|..1| { return chain(first, links); }

Sum = first:Product links:(Sign Product)* { return chain(first, links); }

Product = first:Signed links:(Multiplier Signed)* { return chain(first, links); }

// A sign before a number belongs to the number.
Signed
  = Primary
  / operator:Sign value:Signed { return node('prefix', { operator, value }); }

Primary = value:Atom types:(':: ' @Identifier)* { return types.length === 0 ? value : node('cast', { value, types }); }

Atom
  = name:(NamePart / &{ return options.has('first_and_last'); } @Ordinal) '( ' inside:Arguments ') ' { return node('call', { name, ...inside }); }
  / @Param !'. '
  / Name
  / Constant
  / '( ' value:Expression ') ' { return node('group', { value }); }

Arguments
  = '* ' { return { args: [] }; }
  / args:Expression|1.., ', '| map:(&{ return options.has('option_maps'); } ', ' @Map)? { return { args, map }; }
  / '' { return { args: [] }; }

Map = '{ ' entries:(Entry|1.., ', '| / &{ return options.has('empty_map'); } { return []; }) '} ' { return node('map', { entries }); }

Entry = key:String ': ' value:(Constant / &{ return options.has('inference_options'); } @Map) { return { source: source(), key, value }; }

Name = parts:NamePart|1.., '. '| { return node('name', { parts }); }

NamePattern = parts:PatternPart|1.., '. '| { return { source: source(), parts }; }

Constant
  = count:Integer unit:Unit { return node('amount', { count, unit }); }
  / Number
  / String
  / Boolean
  / 'NULL ' { return node('null'); }
  / Param
  / '[ ' items:(Number|1.., ', '| / String|1.., ', '| / Boolean|1.., ', '|) '] ' { return node('list', { items }); }

Number = Integer / sign:Sign? digits:Decimal { return node('decimal', { sign, digits }); }

Integer = sign:Sign? digits:Digits { return node('integer', { sign, digits }); }

Param = 'param ' { return node('param', { token: token() }); }

String = 'string ' { return node('string'); }

Boolean = ('TRUE ' / 'FALSE ') { return node('boolean'); }

// Tokens that the tree keeps

Identifier = ('name ' / 'backticked ') { return token(); }
NamePart = ('name ' / 'backticked ' / 'param ' / 'nameparam ') { return token(); }
PatternPart = ('pattern ' / 'param ' / 'nameparam ') { return token(); }
Ordinal = ('FIRST ' / 'LAST ') { return token(); }
Digits = 'integer ' { return token(); }
Decimal = 'decimal ' { return token(); }
Unit = 'name ' { return token(); }
Source = 'source ' { return node('source'); }
Policy = 'policy ' { return node('source'); } / String
Or = 'OR ' { return token(); }
And = 'AND ' { return token(); }
Not = 'NOT ' { return token(); }
Comparator = ('== ' / '!= ' / '< ' / '<= ' / '> ' / '>= ') { return token(); }
Sign = ('+ ' / '- ') { return token(); }
Multiplier = ('* ' / '/ ' / '% ') { return token(); }
