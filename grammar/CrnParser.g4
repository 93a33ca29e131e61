// The .crn language. CrnLexer.g4 has its tokens, and tells the kind of each line.
parser grammar CrnParser;

options { tokenVocab = CrnLexer; superClass = CrnParserBase; }

file : (statement EOL)* EOF;

// A mistake ends its own statement and no other: EndStatement keeps what was read, and goes on to the end of the line.
statement
    : REACTION reaction | EQUATION equation | ALGEBRAIC algebraic | EVENT eventLine | DECLARATION declaration
    | VALUES values
    ;
    catch [ParseCanceledException] {}
    finally {EndStatement(_localctx);}

// bind: E + S <-> C -> E + P @ k1 slow, k-1 fast, k2 slow
reaction
    : number=STEP? (LABEL | SPEED_LABEL)? side (arrow side)+ trailing=STEP? SPEED? (AT law (COMMA law)*)? SEMICOLON?
    ;

// x' = -x + eps*y,  or  eps*dy/dt = x - y
equation : (coefficient TIMES?)? DERIVATIVE EQUALS sum SEMICOLON?;

// 0 = K*C - E*S,  or with its unknown,  C: 0 = K*C - E*S
algebraic : LABEL? COEFFICIENT EQUALS sum SEMICOLON?;

declaration
    : TITLE
    | LIMIT
    | UNITS
    | keyword=(LET | PARAM | INIT | CONST | CHART) values
    | keyword=SMALL name (COMMA name)* SPEED? SEMICOLON?
    | keyword=(INTERMEDIATE | POSITIVE) name (COMMA name)* SEMICOLON?
    | keyword=NAME_WORD (name | LABEL) TEXT SEMICOLON?
    | keyword=SPECIES name (COMMA name)* (IN sum)? SEMICOLON?
    ;

// dose: every 24 from 0 until 240, delay 1: D += 100 mM
eventLine : LABEL? timing (COMMA option)* COLON (NOTHING | change ((COMMA | SEMICOLON) change?)*);

timing
    : AT_TIME moment=quantity
    | EVERY period=quantity (FROM first=quantity)? (UNTIL last=quantity)?
    | WHEN conjunction (OR conjunction)*
    ;

option      : (DELAY | PRIORITY) quantity | AT_START | STILL_TRUE | TRIGGER_VALUES;
change      : name (EQUALS | CHANGES) quantity;
conjunction : test (AND test)*;
test        : quantity (COMPARISON quantity)?;
quantity    : sum UNIT?;

// eps = 0.01,  k1 = 2 /s,  [A]0 = 1 mM
values : assignment ((COMMA | SEMICOLON) assignment?)*;

assignment : (name | INITIALLY) (EQUALS sum UNIT?)?;

side  : (term (PLUS term)*)?;
term  : COEFFICIENT (TIMES? name)? | share TIMES? name | name | NOTHING;
arrow : FORWARD | BACKWARD | BOTH_WAYS;
law   : RATE? expression=sum (EQUALS value=sum)? UNIT? SPEED? | SPEED;
name  : NAME | QUOTED | CONCENTRATION;

// A symbolic yield: the f/2 of "f/2 X", or the 2 f of "2 f R".
share : YIELD NUMBER? factor ((TIMES | SLASH) factor | NAME)* YIELD_ENDS;

coefficient : MINUS | factor ((TIMES | SLASH) factor)*;

sum     : product ((PLUS | MINUS) product)*;
product : factor ((TIMES | SLASH) factor | concentration)*;
factor  : (PLUS | MINUS)* atom (CARET factor)?;
atom    : NUMBER | QUOTED | CONCENTRATION | NAME (OPEN (argument (COMMA argument)*)? CLOSE)? | OPEN sum CLOSE;

// The textbook's k[A]^2[B] needs no multiplication signs.
concentration : CONCENTRATION (CARET factor)?;
argument      : sum (COMPARISON sum)?;
