## An error of a special builtin ends a script at once, even in eval, and without its traps
for code in 'export 1a' 'set -o no' '. ./no' ': <no' 'exec 3<no' 'r=1 :' 'shift 1+' 'break'; do
  (setopt posixbuiltins; readonly r; trap 'print trap' EXIT; zshexit() { print hook }; { eval $code } always { print always }; print on); print $?
done
#> 1
#> 1
#> 1
#> 1
#> 1
#> 1
#> 1
#> always
#> trap
#> 0
#! export: not an identifier: 1a
#! set: no such option: no
#! .: no such file or directory: ./no
#! zsh: no such file or directory: no
#! zsh: no such file or directory: no
#! zsh: read-only variable: r
#! zsh: bad math expression: operand expected at end of string

## Other errors end only the eval
emulate sh; readonly r; for code in 'r=1' 'if' ': $((1/0))' 'shift 3' 'true <no'; do eval "$code"; echo $?; done
#> 1
#> 1
#> 1
#> 1
#> 1
#! zsh: read-only variable: r
#! zsh: parse error near `if'
#! zsh: division by zero
#! shift: shift count must be <= $#
#! zsh: no such file or directory: no

## command makes them harmless
emulate sh; command exec 3<no; echo $?; command . ./no; echo $?; command export 1a; echo $?; x=1 command :; echo "[$x]"
#> 1
#> 127
#> 1
#> []
#! zsh: no such file or directory: no
#! .: no such file or directory: ./no
#! export: not an identifier: 1a

## An interactive shell only drops the line [interactive]
unsetopt promptsp; emulate sh
. ./no; echo same
echo $?
#> 127
#! .: no such file or directory: ./no

## unset -f does not mind a function that is missing
setopt posixbuiltins; f() { : }; unset -f f nosuch; print $? ${+functions[f]}; unfunction nosuch
#> 0 0
#! unfunction: no such hash table element: nosuch
#? 1

## A mark without a value shows only in export -p and readonly -p
setopt posixbuiltins; readonly r; export e; typeset -p r e; print "$? [${(t)r}]"; readonly -p; export -p | grep -w e; set | grep -cx '[re]'
e=1; printenv e; r=1
#> 0 []
#> readonly r
#> export e
#> 0
#> 1
#! zsh: read-only variable: r
#? 1

## Without EVAL_LINENO a syntax error still has the line of the code
f() {
  unsetopt evallineno
  eval $'\n\n\nfi'; print $LINENO
}; f
#> 2
#! f:4: parse error near `fi'

## exec of a builtin runs no trap or hook
zshexit() { print hook }; trap 'print trap' EXIT; { exec true } always { print always }

## A parameter without a value is declared anew, unless it is exported or read-only
emulate sh; integer a b; typeset -a c; export a; readonly b; typeset c=1; export d e f; readonly d; typeset -i e; typeset f=1; typeset -p a b c d e f
emulate zsh; setopt typesettounset; readonly r; typeset r=1; typeset -p r
#> export a
#> typeset -r b
#> typeset c=1
#> export -r d
#> export -i e=0
#> export f=1
#> typeset r=1

## A read-only parameter can be exported, and not otherwise changed
emulate sh; readonly r=1; export r; readonly r; printenv r; typeset -u r; echo no
#> 1
#! zsh: read-only variable: r
#? 1

## unset -f of nothing that exists succeeds
emulate sh; unset -f nosuch; echo $?
#> 0

## export -p and readonly -p print nothing for names
emulate sh; export E=1; readonly r=1; export -p E; readonly -p r nosuch; echo $?; typeset -p E
#> 0
#> export E=1

## The numbers that the shell sets are scalars
setopt posixidentifiers; [[ ab =~ b ]]; typeset -p MBEGIN
#> typeset MBEGIN=2

## The emulation of sh forks the last stage of a pipeline too
emulate sh -c 'f() { v=old; echo new | read v; : | { v=1; }; : | exit 3; echo $? $v; }'; f
emulate ksh -c 'g() { v=old; echo new | read v; echo $v; }'; g
#> 3 old
#> new
