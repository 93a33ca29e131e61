// The .crn language. A file is a sequence of lines, each of them blank or one of the first four rules below.
// Lines are parsed one by one, so an error never spoils the next.
parser grammar CrnParser;

options { tokenVocab = CrnLexer; }

// bind: E + S <-> C -> E + P @ k1 slow, k-1 fast, k2 slow
reaction : number=STEP? LABEL? side (arrow side)+ trailing=STEP? SPEED? (AT law (COMMA law)*)? SEMICOLON? EOF;

// x' = -x + eps*y,  or  eps*dy/dt = x - y
equation : (coefficient TIMES?)? DERIVATIVE EQUALS sum SEMICOLON? EOF;

declaration
    : TITLE
    | LIMIT EOF
    | keyword=(LET | PARAM | INIT | CONST | CHART) values
    | keyword=SMALL name (COMMA name)* SPEED? SEMICOLON? EOF
    | keyword=SPECIES name (COMMA name)* (IN sum)? SEMICOLON? EOF
    ;

// eps = 0.01,  k1 = 2,  [A]0 = 1
values : assignment ((COMMA | SEMICOLON) assignment?)* EOF;

assignment : (name | INITIALLY) (EQUALS sum)?;

side  : (term (PLUS term)*)?;
term  : COEFFICIENT (TIMES? name)? | name | NOTHING;
arrow : FORWARD | BACKWARD | BOTH_WAYS;
law   : RATE? expression=sum (EQUALS value=sum)? SPEED? | SPEED;
name  : NAME | QUOTED | CONCENTRATION;

coefficient : MINUS | factor ((TIMES | SLASH) factor)*;

sum     : product ((PLUS | MINUS) product)*;
product : factor ((TIMES | SLASH) factor | concentration)*;
factor  : (PLUS | MINUS)* atom (CARET factor)?;
atom    : NUMBER | QUOTED | CONCENTRATION | NAME (OPEN (argument (COMMA argument)*)? CLOSE)? | OPEN sum CLOSE;

// The textbook's k[A]^2[B] needs no multiplication signs.
concentration : CONCENTRATION (CARET factor)?;
argument      : sum (COMPARISON sum)?;
