show() { print -rn -- $#:; (( $# )) && printf " <%s>" "$@"; print }
v=value

## Backslashes, single quotes and double quotes
show a\ b \$v 'a  $v \' "a  $v \$ \\ \" \a \` '" '' ""
#> 6: <a b> <$v> <a  $v \> <a  value $ \ " \a ` '> <> <>

## A backslash before a newline joins lines, except in single quotes
show a\
b "c\
d" 'e\
f'
#> 3: <ab> <cd> <e\
#> f>

## Dollar quotes
print -rn -- $'\a\b\e\f\n\r\t\v\\\'\"\101\x41\u00e9\U0001F600\C-a\M-a\q' | od -An -tx1
#>  07 08 1b 0c 0a 0d 09 0b 5c 27 22 41 41 c3 a9 f0
#>  9f 98 80 01 e1 71

## A character that the locale lacks
LC_ALL=C; print $'\u00e9'
#! zsh: character not in range
#? 1

## RC_QUOTES
show 'it''s'; setopt rcquotes
show 'it''s' '''' ''
#> 1: <its>
#> 3: <it's> <'> <>

## Quotes stop braces, tildes and globs
touch a; show '{a,b}' \~ "*" \= {a\,b,c}
#> 6: <{a,b}> <~> <*> <=> <a,b> <c>

## Command substitution is split unless quoted
show $(print ' a  b ') "$(print ' a  b ')" x$(print ' a ')y $(true) "$(true)" $(printf 'a\n\n')b
#> 8: <a> <b> < a  b > <x> <a> <y> <> <ab>

## Command substitution is not split in an assignment, and not globbed
touch a; x=$(print 'p  q'); show $x $(print '*'); setopt globsubst; show $(print '*') "$(print '*')"
#> 2: <p  q> <*>
#> 2: <a> <*>

## Quotes nest inside command substitution
show "$(print "a  $(print "b  c")")" "$(print ')' \))" $(case x in x) print y;; esac)
#> 3: <a  b  c> <) )> <y>

## Backquotes take off one level of backslashes
show `print \$v` `print \`print in\`` "`print \"a  b\"`" `print -r '\\' '\a'`
#> 5: <value> <in> <a  b> <\> <\a>

## Double parentheses are arithmetic only if they close together
show $((1+2)) $[2*3] $((print a); print b) $( (print c) )
#> 5: <3> <6> <a> <b> <c>

## An unclosed single quote
print 'a
#! zsh: unmatched '
#? 1

## An unclosed double quote
print "a
#! zsh: unmatched "
#? 1

## An unclosed brace
print ${v
#! zsh: closing brace expected
#? 1

## An unclosed backquote
print `a
#! zsh: unmatched `
#? 1

## POSIX_STRINGS ends dollar quotes at a NUL
setopt posixstrings; show a$'b\0c'd
#> 1: <abd>
