// The tokens of a .crn file, which is read in two passes.
//
// The first finds the comments in the text as it was typed, from the mode COMMENTS. They are blanked, empty lines are
// dropped, and Language/Text/Typography.cs makes the rest plain: a run of blanks is one space, every dash is '-', every
// arrow one of three, x₁ is x1, k₋₁ is k_{-1} and x² is x^{2}. The second pass cuts that into the parser's tokens.
//
// Language/Syntax/CrnLexerBase.cs has what a lexer's rules cannot say: it goes back, looks ahead and counts brackets.
// Each predicate ends its rule, so that ordinary tokens never leave the cached automaton.
lexer grammar CrnLexer;

options { superClass = CrnLexerBase; }

// A line is a statement, of the first of these kinds that matches the whole of it. The kind's token is empty, and the
// line is then read again, because '=', '+' and 2E1 mean different things in each kind.

TITLE_LINE    : Title AnyTitle                  {Reread();} -> type(DECLARATION), mode(KEYWORDS);
NAMING_LINE   : Name ' ' Named ' ' String (Gap ';')? {Reread();} -> type(DECLARATION), mode(KEYWORDS);
EVENT         : AnyEvent                        {Reread();} -> mode(EVENTS);
WITH_LAWS     : Char* '@' Char*                 {Reread(hasLaws: true);} -> type(REACTION), mode(NAMES);
UNITS_LINE    : Units [ :] Left*                {Reread();} -> type(DECLARATION), mode(KEYWORDS);
DECLARATION   : Keyword AnyList?                {Reread();} -> mode(KEYWORDS);
NAME_LIST     : Listing ([ :] Left*)?           {Reread();} -> type(DECLARATION), mode(KEYWORDS);
ALGEBRAIC     : (Left+ ':' Gap)? '0' Gap AnyValue {Reread();} -> mode(NAMES);
EQUATION      : AnyDerivative AnyValue          {Reread();} -> mode(DERIVATIVES);
VALUES        : Left+ AnyValue                  {Reread();} -> mode(NAMES);
REACTION      : NoArrow* Arrow Char*            {Reread();} -> mode(NAMES);
OTHER_LINE    : Char+                           {Reread();} -> type(VALUES), mode(NAMES);

// A NAME_LIST has no arrow and no '=', so "intermediate formed: A -> B" is a reaction with a label.
// A keyword is a species in "small -> big", and a label in "init: I -> 2R".
fragment AnyList : Colon NoArrow* | ' ' ~[-+<=:\u2190\u2192\u21CC\n] Char*;

// A title is any text but for an arrow or '=' at its start, and a reaction that has "title" as a species or a label.
fragment AnyTitle
    : ' ' ~[-+<=:\u2190\u2192\u21CC\n] Char*
    | ' ' ('-'+ (~[->\n] Char*)? | '<' (~[-=<>\n] Char*)? | '<<' [-=]* (~[-=>\n] Char*)?)
    | ' +' (~[@<>\u2190\u2192\u21CC\n]* | Left*)
    | Colon (~[@\n]* | Left*)
    ;

// What a display name is given to. Outside quotes it has no arrow and no '=', so "name a: A -> "B"" is a reaction.
fragment Named : (Quoted | ~[ "@=<>\u2190\u2192\u21CC\n]+) Colon?;

// An event sets something after its colon, and has no '@'. So "at 300K: A -> B" is a reaction with a label.
fragment AnyEvent  : (EventLabel Gap)? (At | Every | When) [ (] (Quoted | ~[:"@\n])* ':' Gap (AnyChange | NoChange);
fragment AnyChange : (Quoted | ~[ :"@=<>\u2190\u2192\u21CC\n]) (Quoted | ~[:"@=<>\u2190\u2192\u21CC\n])* '='
                     ((Quoted | ~[=>"@\n]) (Quoted | ~["@\n])*)?;

fragment AnyDerivative : Left* ('\'' '(t)'? Gap | '/' Left* 'd' Left* | 'd' Left* '/' Left*);
fragment AnyValue      : '=' (NoArrow (NoArrow Char*)?)?;
fragment Left          : ~[=<>\u2190\u2192\u21CC\n];
fragment NoArrow       : ~[<>\u2190\u2192\u21CC\n];
fragment Arrow         : [<>\u2190\u2192\u21CC];

// The start of a declaration.
mode KEYWORDS;

TITLE   : Title Char*                                        -> mode(NAMES);
UNITS   : Units Char*                                        -> mode(NAMES);
LET     : Let Colon?                                         -> mode(NAMES);
PARAM   : Param Colon?                                       -> mode(NAMES);
INIT    : Init Colon?                                        -> mode(NAMES);
CONST   : Const Colon?                                       -> mode(NAMES);
SMALL   : Small Colon?                                       -> mode(NAMES);
SPECIES : Species Colon?                                     -> mode(NAMES);
CHART   : Chart (' ' Digit+)? Colon?                         -> mode(NAMES);
LIMIT   : Limit Colon? Gap Eps Gap ('->' | '\u2192') Gap '0' -> mode(NAMES);

INTERMEDIATE : Intermediate Colon? -> mode(NAMES);
POSITIVE     : Positive Colon?     -> mode(NAMES);
NAME_WORD    : Name                -> mode(NAMES);

UNKNOWN : .                                                  -> mode(NAMES);

// The start of an event, and each of its options.
mode EVENTS;

EV_LABEL       : EventLabel {Previous == EVENT}? -> type(LABEL);
AT_TIME        : At            -> mode(EXPRESSIONS);
EVERY          : Every         -> mode(EXPRESSIONS);
WHEN           : When          -> mode(EXPRESSIONS);
DELAY          : Delay         -> mode(EXPRESSIONS);
PRIORITY       : Priority      -> mode(EXPRESSIONS);
AT_START       : AtStart       -> mode(EXPRESSIONS);
STILL_TRUE     : StillTrue     -> mode(EXPRESSIONS);
TRIGGER_VALUES : TriggerValues -> mode(EXPRESSIONS);
EV_EOL         : '\n'          -> type(EOL), mode(DEFAULT_MODE);
EV_BLANK       : ' '           -> skip;
EV_UNKNOWN     : .             -> type(UNKNOWN), mode(EXPRESSIONS);

// The sides of a reaction, and the names that a declaration lists. Here 2E1 is two of E1, and H+ is one name.
mode NAMES;

SPEED         : Speed;
STEP          : '(' '-'? (Letter | Digit)+ ')' | '[' Digit+ ']' | Digit+ ([a-z]? [):] | '. ') | [a-z] ')'
              | [Ss] 'tep' Gap Digit+ [a-z]? (Colon | '. ');
SPEED_LABEL   : Heading Colon {InputStream.LA(1) != '='}?;
LABEL         : (Letter (Letter | Digit | '-')* LabelWord? LabelWord? | Quoted) Colon {InputStream.LA(1) != '='}?;
IN            : 'in' {Keyword == SPECIES && Previous is NAME or QUOTED or CONCENTRATION}? -> mode(EXPRESSIONS);
NOTHING       : Nothing;
NAME          : Stem Mark* (Sign? Phase | Charge Phase?)?;
ANION         : (Stem Mark* | Starred) Minus {Next(AFTER_SPECIES) is SPECIES_ENDS}? -> type(NAME);
ION           : (Stem Mark* (Plus | Sign Dot) | Starred Plus?) {Next(AFTER_SPECIES) is SPECIES_ENDS or DASHED_ARROW}?
                -> type(NAME);
TEXT          : String {Keyword == NAME_WORD && Previous != NAME_WORD}?;
QUOTED        : Quoted;
CONCENTRATION : Concentration;
INITIALLY     : Concentration ('0' | '_0' | '_{0}' | '(0)');
COEFFICIENT   : Decimal (Gap '/' Gap Decimal)? | '(' Decimal '/' Decimal ')';
YIELD         : (AnyYield (' ' | Gap [*\u00D7] Gap) | (Decimal Gap)? Arithmetic) SpeciesStarts
                {MayHaveYield && Next(AFTER_YIELD, -1) is not NO_SPECIES}? {BeginYield();} -> mode(EXPRESSIONS);
FORWARD       : ('-'+ | '='+) '>' | '\u2192';
BACKWARD      : '<' ('-'+ | '='+) | '\u2190';
BOTH_WAYS     : '<' '<'? ('-'* | '='+) '>' '>'? | '\u21CC';
EQUILIBRIUM   : '=' '='? {HasLaws}? -> type(BOTH_WAYS);
EQUALS        : ':'? '=' -> mode(EXPRESSIONS);
AT            : '@' -> mode(EXPRESSIONS);
PLUS          : '+';
TIMES         : [*\u00D7];
COMMA         : ',';
SEMICOLON     : ';';
EOL           : '\n' -> mode(DEFAULT_MODE);
BULLET        : [-\u2022] ' ' {Previous == REACTION && TokenStartColumn == 0 && InputStream.LA(1) != '>'}? -> skip;
BLANK         : ' ' -> skip;
N_UNKNOWN     : . -> type(UNKNOWN);

// The f/2 of "f/2 X". Its token is empty: the yield is read again as an expression, and YIELD_ENDS follows that.
// A symbol that no sign or bracket precedes starts with a small letter, so "A -> B C" still lacks a plus.
fragment AnyYield      : (Decimal ('/' Decimal)? (Gap [*/\u00D7] Gap | Gap))? YieldFactor YieldGoesOn*;
fragment YieldGoesOn   : Gap [*/^\u00D7] Gap (Decimal | Word | YieldFactor) | ' ' YieldFactor;
fragment YieldFactor   : [a-z] (Letter | Digit | Index)* | '(' Bracketed* Letter Bracketed* ')' | Nested;
fragment Arithmetic    : '(' (InYield* Letter InYield* [-+*/] | InYield* [-+*/] InYield* Letter) InYield* ')';
fragment Nested        : '(' Bracketed* ('(' (Bracketed | '(' Bracketed* ')')* ')' Bracketed*)+ ')';
fragment Bracketed     : InYield | ["'[\]{}];
fragment InYield       : Letter | Digit | [-+*/^., \u00D7];
fragment SpeciesStarts : Letter | Dot | ["[^];

mode YIELD_END;
YIELD_ENDS : . {GiveBack();} -> mode(NAMES);

// Everything after '@' or '='. Here 2E1 is twenty, and an ion needs its square brackets.
mode EXPRESSIONS;

E_SPEED         : Speed -> type(SPEED);
RATE            : [Rr] 'ate' (Gap [=:])?
                  {HasLaws && Depth == 0 && Previous is AT or COMMA && Next(AFTER_RATE) is not NAME_ENDS}?;
FROM            : From {MayJoin}?;
UNTIL           : Until {MayJoin}?;
AND             : And {MayJoin}?;
OR              : Or {MayJoin}?;
COLON           : ':' {IsInEventHead}?;
CHANGES         : [-+*/] '=' {IsEvent}?;
E_NOTHING       : NoChange {Previous == COLON && InputStream.LA(1) == '\n'}? -> type(NOTHING);
E_NAME          : (Word | [kK] '_'? '-' Digit+ [a-z]?) '\''* -> type(NAME);
SIGNED_CONSTANT : [kK] Digit* '_'? [+-]
                  {Next(AFTER_CONSTANT) is CONSTANT_ENDS && !(IsEvent && InputStream.LA(1) == '=')}? -> type(NAME);
E_QUOTED        : Quoted -> type(QUOTED);
E_CONCENTRATION : Concentration -> type(CONCENTRATION);
NUMBER          : (Decimal | Digit+ '.') Exponent? {if (UnitFollows()) Mode(AFTER_VALUE);};
E_PLUS          : '+' -> type(PLUS);
MINUS           : '-';
CARET           : '^' | '**';
E_TIMES         : ([*\u00D7] | Dot) -> type(TIMES);
SLASH           : '/';
COMPARISON      : [<>] '='? | [=!] '=' | [\u2260\u2264\u2265];
E_EQUALS        : '=' -> type(EQUALS);
OPEN            : [([{] {Depth++;};
CLOSE           : [)\]}] {Depth--; if (UnitFollows()) Mode(AFTER_VALUE);};
E_COMMA         : ',' {if (Depth == 0 && !HasLaws) Mode(NextItem);} -> type(COMMA);
E_SEMICOLON     : ';' {if (Depth == 0 && !HasLaws) Mode(NextItem);} -> type(SEMICOLON);
E_EOL           : '\n' -> type(EOL), mode(DEFAULT_MODE);
E_BLANK         : ' ' -> skip;
E_UNKNOWN       : . -> type(UNKNOWN);

// A unit is all that follows a value without names, up to its comma or speed. Language/Text/UnitText.cs spells it out.
// Where it proves to be a quotient of the file's own names, as /M/s may, the file is read again without it.
mode AFTER_VALUE;

U_BLANK : ' ' -> skip;
UNIT    : . {TakeUnit();} -> mode(EXPRESSIONS);

// The left side of a differential equation, such as eps*dx/dt.
mode DERIVATIVES;

DERIVATIVE : 'd' Gap Variable Gap '/' Gap 'dt' | 'd/dt' Gap Variable | (Word | Concentration | Quoted) '\'' '(t)'?;
D_NAME     : Word -> type(NAME);
D_QUOTED   : Quoted -> type(QUOTED);
D_SPECIES  : Concentration -> type(CONCENTRATION);
D_NUMBER   : Decimal -> type(NUMBER);
D_EXPONENT : Decimal Exponent {Next(AFTER_NUMBER) is not VARIABLE_GOES_ON}? -> type(NUMBER);
D_PLUS     : '+' -> type(PLUS);
D_COMMA    : ',' -> type(COMMA);
D_MINUS    : '-' -> type(MINUS);
D_CARET    : ('^' | '**') -> type(CARET);
D_TIMES    : ([*\u00D7] | Dot) -> type(TIMES);
D_SLASH    : '/' -> type(SLASH);
D_OPEN     : [([{] -> type(OPEN);
D_CLOSE    : [)\]}] -> type(CLOSE);
D_EQUALS   : '=' -> type(EQUALS), mode(EXPRESSIONS);
D_EOL      : '\n' -> type(EOL), mode(DEFAULT_MODE);
D_BLANK    : ' ' -> skip;
D_UNKNOWN  : . -> type(UNKNOWN);

// The modes for looking ahead: Next(MODE) is the token that would follow in that mode, and consumes nothing.

// A sign or a star belongs to a name only where it cannot join two things. In A-->B both dashes are the arrow's.
mode AFTER_SPECIES;
DASHED_ARROW : '-'+ '>';
SPECIES_ENDS : Gap ([+@<=,;\u2190\u2192\u21CC\n] | ':=')
             | ' ' ('-'+ '>' | SpeedStarts | '(' Digit+ ')' | 'in ' {Keyword == SPECIES}? | '"' {Keyword == NAME_WORD}?);
S_OTHER      : .;

// What follows "f R" in "f R fast" or "f R [1]" is no species.
mode AFTER_YIELD;
NO_SPECIES : SpeedStarts | '[' Digit | [a-z] ')' | [Ss] 'tep' Gap Digit+ [a-z]? (Colon | '. ');
Y_OTHER    : .;

// k+ and k- are names where nothing follows to be added.
mode AFTER_CONSTANT;
CONSTANT_ENDS : Gap ([,=*/)\n] | SpeedStarts);
C_OTHER       : .;

// "rate" is the keyword before a law, and otherwise a name like any other.
mode AFTER_RATE;
NAME_ENDS : Gap ([,;*/^+\u00D7\u00B7\n] | SpeedStarts);
R_OTHER   : .;

// 2E1*dx/dt starts with twenty, but 2E1' is twice the derivative of E1.
mode AFTER_NUMBER;
VARIABLE_GOES_ON : Letter | Digit | '\'';
V_OTHER          : .;

// The names that a writer quotes, because somewhere they would be read as something else.
mode WORDS;
RESERVED : (Keyword | Listing | Units | Fast | Slow | Order | Linking | Nothing) '\n';
W_OTHER  : .;

// The first pass. Its text has a line break before the first line.
mode COMMENTS;
COMMENT      : LineComment | '\n' Space* '%' Char* | '/*' Inside* '*'+ '/';
OPEN_COMMENT : '/*' Inside* '*'*;
TITLE_STARTS : '\n' Space* Title [ \t:] -> skip, mode(TITLE_COMMENTS);
CODE         : (Code | .) -> skip;

// A title may hold a path such as runs/*.csv. There, /* opens a comment only if the next such mark closes it.
mode TITLE_COMMENTS;
T_COMMENT : (LineComment | '/*' InsideLine* ('*'* '\n' Unmarked*)? '*'+ '/') -> type(COMMENT);
T_PATH    : '/*' -> skip, mode(PATH_COMMENTS);
T_EOL     : '\n' {Reread();} -> skip, mode(COMMENTS);
T_CODE    : (Code | .) -> skip;

mode PATH_COMMENTS;
P_COMMENT : LineComment -> type(COMMENT);
P_EOL     : '\n' {Reread();} -> skip, mode(COMMENTS);
P_CODE    : (Code | .) -> skip;

// No comment starts within quotes, or at the slashes of a web address.
fragment Code        : ~[#/"\n]+ | ~[#/"\n]* [ps] ':/' {InputStream.LA(1) == '/'}? | '"' ~["\n]* '"';
fragment LineComment : ('#' | '//') Char*;
fragment Inside      : ~'*' | '*'+ ~[*/];
fragment InsideLine  : ~[*\n] | '*'+ ~[*/\n];
fragment Unmarked    : ('*'* | '/'+) ~[*/];
fragment Space       : [ \t\u000B];

fragment Variable      : Stem (Mark | '*')* Sign? | '(' Stem ')' | Concentration | Quoted;
fragment Concentration : '[' Gap (Stem (Mark | '*')* (Sign | Charge)? Dot? Phase? | '*') Gap ']';
fragment Quoted        : '"' ~["\n]+ '"';
fragment String        : '"' (~["\n] | '""')* '"';
fragment Word          : Letter (Letter | Digit | Index)*;
fragment Stem          : (Dot | Isotope | '(' Word ')' Digit*)? Letter
                         (Letter | Digit | Index | Group | [-.\u00B7] (Letter | Digit))*;
fragment Group         : '(' (Letter | Digit | Isotope)+ ')';
fragment Index         : '_{' (Letter | Digit | [-+,])+ '}' | '_-' Digit;
fragment Isotope       : '^' Digit+ | '^{' Digit+ '}';
fragment Mark          : Dot | ['\u2020\u2021];
fragment Dot           : [\u00B7\u2022];
fragment Starred       : Stem? '*' '*'?;
fragment Sign          : Plus | Minus;
fragment Plus          : '+' ('+' '+'?)?;
fragment Minus         : '-' ('-' '-'?)?;
fragment Charge        : '^' (Digit* [+-] | '*') | '^{' (Digit* Sign | [+-] Digit+ | '*') '}';
fragment Phase         : Gap '(' ([gls] | 'aq' | 'ad' 's'?) ')';
fragment Nothing       : [\u2205\u00D8\u00F8];
fragment EventLabel    : (Letter (Letter | Digit | '-')* | Quoted) Colon;
fragment LabelWord     : ' ' (Letter | Digit)+;

fragment Speed       : Pace | [([] Gap (Pace (','? ' ' Remark)? | Limiting) Gap [)\]];
fragment Pace        : Fast | Slow | Order ' ' '-'? [0-9./]+;
fragment SpeedStarts : ([([] Gap)? ((Fast | Slow) [ )\],;@\n] | Order ' ');

// The language's words, in any letter case.
fragment Keyword : Title | Let | Param | Init | Const | Small | Species | Chart | Limit;
fragment Listing : Intermediate | Positive | Name;
fragment Title    options { caseInsensitive = true; } : 'title';
fragment Name     options { caseInsensitive = true; } : 'name';
fragment Let      options { caseInsensitive = true; } : 'let';
fragment Param    options { caseInsensitive = true; } : 'param' 'eter'? 's'?;
fragment Init     options { caseInsensitive = true; } : 'init' 'ial'?;
fragment Const    options { caseInsensitive = true; } : 'const' 'ant'?;
fragment Small    options { caseInsensitive = true; } : 'small';
fragment Species  options { caseInsensitive = true; } : 'species';
fragment Chart    options { caseInsensitive = true; } : 'chart';
fragment Limit    options { caseInsensitive = true; } : 'limit';
fragment Intermediate options { caseInsensitive = true; } : 'intermediate' 's'?;
fragment Positive options { caseInsensitive = true; } : 'positive';
fragment Units    options { caseInsensitive = true; } : 'unit' 's'?;
fragment Eps      options { caseInsensitive = true; } : 'eps';
fragment Fast     options { caseInsensitive = true; } : 'fast';
fragment Slow     options { caseInsensitive = true; } : 'slow';
fragment Order    options { caseInsensitive = true; } : 'order';
fragment Linking  options { caseInsensitive = true; } : 'rate' | 'in';
fragment Heading  options { caseInsensitive = true; } : (Fast | Slow) ' step'? | Fast ' equilibrium';
fragment Remark   options { caseInsensitive = true; } : ('pre' '-'?)? 'equilibrium' | 'step' | Limiting;
fragment Limiting options { caseInsensitive = true; } : 'rds' | 'rate' [- ] ('determining' | 'limiting') ' step'?;

// Those of events, which are names everywhere else.
fragment At            options { caseInsensitive = true; } : 'at';
fragment Every         options { caseInsensitive = true; } : 'every';
fragment When          options { caseInsensitive = true; } : 'when';
fragment From          options { caseInsensitive = true; } : 'from';
fragment Until         options { caseInsensitive = true; } : 'until';
fragment And           options { caseInsensitive = true; } : 'and';
fragment Or            options { caseInsensitive = true; } : 'or';
fragment Delay         options { caseInsensitive = true; } : 'delay';
fragment Priority      options { caseInsensitive = true; } : 'priority';
fragment NoChange      options { caseInsensitive = true; } : 'nothing';
fragment AtStart       options { caseInsensitive = true; } : 'also at start';
fragment StillTrue     options { caseInsensitive = true; } : 'if still true';
fragment TriggerValues options { caseInsensitive = true; } : 'values from trigger';

fragment Decimal  : Digit+ ('.' Digit+)? | '.' Digit+;
fragment Exponent : [eE] [+-]? Digit+;
fragment Letter   : [A-Za-z_\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u1FFF\u3040-\uD7FF];
fragment Digit    : [0-9];
fragment Char     : ~'\n';
fragment Colon    : Gap ':';
fragment Gap      : ' '?;
