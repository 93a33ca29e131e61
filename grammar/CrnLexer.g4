// The tokens of one line of a .crn file. Language/Text has already removed its comment, reduced each run of blanks to one
// space, and replaced typography: every dash is '-', every arrow one of three, x₁ is x1, k₋₁ is k_{-1} and x² is x^{2}.
//
// A line starts in the mode that its kind selects (Language/Syntax/LineKinds.cs): the default mode for a declaration,
// DERIVATIVES for an equation, and NAMES otherwise. The predicates and actions are in Language/Syntax/CrnLexerBase.cs.
// Each predicate ends its rule, so that ordinary tokens never leave the cached automaton.
lexer grammar CrnLexer;

options { superClass = CrnLexerBase; }

TITLE   options { caseInsensitive = true; } : 'title' .*? EOF;
LIMIT   options { caseInsensitive = true; } : 'limit' Colon? Gap 'eps' Gap ('->' | '\u2192') Gap '0' -> mode(NAMES);
LET     options { caseInsensitive = true; } : 'let' Colon? -> mode(NAMES);
PARAM   options { caseInsensitive = true; } : 'param' ('eter'? 's'?) Colon? -> mode(NAMES);
INIT    options { caseInsensitive = true; } : 'init' 'ial'? Colon? -> mode(NAMES);
CONST   options { caseInsensitive = true; } : 'const' 'ant'? Colon? -> mode(NAMES);
SMALL   options { caseInsensitive = true; } : 'small' Colon? -> mode(NAMES);
SPECIES options { caseInsensitive = true; } : 'species' Colon? -> mode(NAMES);
CHART   options { caseInsensitive = true; } : 'chart' (' ' Digit+)? Colon? -> mode(NAMES);
UNKNOWN : .;

// The sides of a reaction, and the names that a declaration lists. Here 2E1 is two of E1, and H+ is one name.
mode NAMES;

SPEED         : Speed;
STEP          : '(' '-'? (Letter | Digit)+ ')' | '[' Digit+ ']' | Digit+ ([a-z]? [):] | '. ') | [a-z] ')' | [Ss] 'tep' Gap Digit+ [a-z]? (Colon | '. ');
LABEL         : (Letter (Letter | Digit | '-')* (' ' (Letter | Digit)+)? (' ' (Letter | Digit)+)? | Quoted) Colon {!StartsAssignment()}?;
IN            : 'in' {StartsVolume()}? -> mode(EXPRESSIONS);
NOTHING       : [\u2205\u00D8\u00F8];
NAME          : Stem Mark* (Sign? Phase | Charge Phase?)?;
ION           : (Stem Mark* Sign Dot? | Stem? '*' '*'? Sign?) {EndsSpecies()}? -> type(NAME);
QUOTED        : Quoted;
CONCENTRATION : Concentration;
INITIALLY     : Concentration ('0' | '_0' | '_{0}' | '(0)');
COEFFICIENT   : Decimal (Gap '/' Gap Decimal)? | '(' Decimal '/' Decimal ')';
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
BLANK         : ' ' -> skip;
N_UNKNOWN     : . -> type(UNKNOWN);

// Everything after '@' or '='. Here 2E1 is twenty, and an ion needs its square brackets.
mode EXPRESSIONS;

E_SPEED         : Speed -> type(SPEED);
RATE            : [Rr] 'ate' (Gap [=:])? {StartsLaw()}?;
E_NAME          : (Word | [kK] '_'? '-' Digit+ [a-z]?) '\''* -> type(NAME);
SIGNED_CONSTANT : [kK] Digit* '_'? [+-] {EndsConstant()}? -> type(NAME);
E_QUOTED        : Quoted -> type(QUOTED);
E_CONCENTRATION : Concentration -> type(CONCENTRATION);
NUMBER          : (Decimal | Digit+ '.') ([eE] [+-]? Digit+)?;
E_PLUS          : '+' -> type(PLUS);
MINUS           : '-';
CARET           : '^' | '**';
E_TIMES         : ([*\u00D7] | Dot) -> type(TIMES);
SLASH           : '/';
COMPARISON      : [<>] '='? | [=!] '=' | [\u2260\u2264\u2265];
E_EQUALS        : '=' -> type(EQUALS);
OPEN            : [([{] {Open();};
CLOSE           : [)\]}] {Close();};
E_COMMA         : ',' {EndValue();} -> type(COMMA);
E_SEMICOLON     : ';' {EndValue();} -> type(SEMICOLON);
E_BLANK         : ' ' -> skip;
E_UNKNOWN       : . -> type(UNKNOWN);

// The left side of a differential equation, such as eps*dx/dt.
mode DERIVATIVES;

DERIVATIVE : 'd' Gap Variable Gap '/' Gap 'dt' | 'd/dt' Gap Variable | (Word | Concentration | Quoted) '\'' '(t)'?;
D_NAME     : Word -> type(NAME);
D_QUOTED   : Quoted -> type(QUOTED);
D_SPECIES  : Concentration -> type(CONCENTRATION);
D_NUMBER   : Decimal -> type(NUMBER);
D_EXPONENT : Decimal [eE] [+-]? Digit+ {EndsNumber()}? -> type(NUMBER);
D_PLUS     : '+' -> type(PLUS);
D_COMMA    : ',' -> type(COMMA);
D_MINUS    : '-' -> type(MINUS);
D_CARET    : ('^' | '**') -> type(CARET);
D_TIMES    : ([*\u00D7] | Dot) -> type(TIMES);
D_SLASH    : '/' -> type(SLASH);
D_OPEN     : [([{] -> type(OPEN);
D_CLOSE    : [)\]}] -> type(CLOSE);
D_EQUALS   : '=' -> type(EQUALS), mode(EXPRESSIONS);
D_BLANK    : ' ' -> skip;
D_UNKNOWN  : . -> type(UNKNOWN);

fragment Variable      : Stem (Mark | '*')* Sign? | '(' Stem ')' | Concentration | Quoted;
fragment Concentration : '[' Gap (Stem (Mark | '*')* (Sign | Charge)? Dot? Phase? | '*') Gap ']';
fragment Quoted        : '"' ~'"'+ '"';
fragment Word          : Letter (Letter | Digit | Index)*;
fragment Stem          : (Dot | Isotope | '(' Word ')' Digit*)? Letter (Letter | Digit | Index | Group | [-.\u00B7] (Letter | Digit))*;
fragment Group         : '(' (Letter | Digit | Isotope)+ ')';
fragment Index         : '_{' (Letter | Digit | [-+,])+ '}' | '_-' Digit;
fragment Isotope       : '^' Digit+ | '^{' Digit+ '}';
fragment Mark          : Dot | ['\u2020\u2021];
fragment Dot           : [\u00B7\u2022];
fragment Sign          : '+' ('+' '+'?)? | '-' ('-' '-'?)?;
fragment Charge        : '^' (Digit* [+-] | '*') | '^{' (Digit* Sign | [+-] Digit+ | '*') '}';
fragment Phase         : Gap '(' ([gls] | 'aq' | 'ad' 's'?) ')';

fragment Speed  : Pace | [([] Gap (Pace (','? ' ' Remark)? | Limiting) Gap [)\]];
fragment Pace     options { caseInsensitive = true; } : 'fast' | 'slow' | 'order ' '-'? [0-9./]+;
fragment Remark   options { caseInsensitive = true; } : ('pre' '-'?)? 'equilibrium' | 'step' | Limiting;
fragment Limiting options { caseInsensitive = true; } : 'rds' | 'rate' [- ] ('determining' | 'limiting') ' step'?;

fragment Decimal : Digit+ ('.' Digit+)? | '.' Digit+;
fragment Letter  : [A-Za-z_\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u1FFF\u3040-\uD7FF];
fragment Digit   : [0-9];
fragment Colon   : Gap ':';
fragment Gap     : ' '?;
