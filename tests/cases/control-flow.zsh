# Compound commands, eval and source, and what an error abandons.

## if takes the first branch that holds
if false; then print a; elif true; then print b; else print c; fi; if false; then :; fi; print $?
if (exit 3); then :; else print $?; fi
#> b
#> 0
#> 3

## for takes several names, or the positional parameters
for a b in 1 2 3; do print "$a,$b"; done; set -- x y; for c; do print $c; done; false; for d in; do :; done; print $?
false; for e in 1; do print $?; done; integer n; for n in 1+1; do print $n; done
#> 1,2
#> 3,
#> x
#> y
#> 0
#> 1
#> 2

## Arithmetic for, while, until and repeat
for ((i = 0; i < 2; i++)) print $i; for ((;;)) break; while ((i--)) print w; until ((++i > 1)) print u
repeat 1+1 print r; repeat -1 print no; i=0; while ((i++ < 1)); do false; done; print $?
#> 0
#> 1
#> w
#> w
#> u
#> u
#> r
#> r
#> 1

## break and continue count loops
for a in 1 2; do for b in 1 2; do print $a$b; continue 2; done; done
for a in 1 2; do for b in 1 2; do break 9; done; print no; done; while break; do print no; done
f() { break }; for a in 1 2; do f; print no; done; for a in 1 2; do eval continue; print no; done; print end
#> 11
#> 21
#> end

## break outside a loop is an error
(break; print no); (for a in 1; do continue 0; done; print no); (for a in 1; do break 1 2; print $?; done)
#> 1
#! break: not in while, until, select, or repeat loop
#! continue: argument is not positive: 0
#! break: too many arguments

## LOCAL_LOOPS stops break at the end of a function
setopt localloops; f() { break }; g() { continue }; for a in 1 2; do f; g; print $a; done
#> 1
#> 2
#! zsh: `break' active at end of function scope
#! zsh: `continue' active at end of function scope
#! zsh: `break' active at end of function scope
#! zsh: `break' active at end of function scope
#! zsh: `continue' active at end of function scope
#! zsh: `break' active at end of function scope

## case falls through and goes on testing
case a in a) print 1 ;& b) print 2 ;; c) print 3 ;; esac; case a in a) print 4 ;| b) print 5 ;| *) print 6 ;; esac
false; case a in b) ;; esac; print $?; false; case a in a) ;; esac; print $?; false; case a in a) print $? ;; esac
p='*'; case a in $p) print no ;; $~p) print pattern ;; esac
#> 1
#> 2
#> 4
#> 6
#> 0
#> 0
#> 1
#> pattern

## select shows a menu and reads choices
COLUMNS=30; select x in one two three four five; do print "[$x] $REPLY"; done <<<$'2\n\n7'; print $?
PS3='> '; select x in a; do break; done <<<1; print $x
#> [two] 2
#> [] 7
#> 0
#> a
#! 1) one        4) four      ‹20›
#! 2) two        5) five      ‹20›
#! 3) three     ‹20›
#! ?# ?# 1) one        4) four      ‹20›
#! 2) two        5) five      ‹20›
#! 3) three     ‹20›
#! ?# ?#‹20›
#! 1) a  ‹20›
#! > ‹no newline›

## An error in (( )) gives status 2
(( 1/0 )); print $?; (( 0 )); print $?; (( 0.5 )); print $?; (( )); print $?
#> 2
#> 1
#> 0
#> 1
#! zsh: division by zero

## always runs after errors, break and return
{ print a; false } always { print $? $TRY_BLOCK_ERROR }; print $? $TRY_BLOCK_ERROR
for i in 1 2; do { break } always { print cleanup }; done; f() { { return 3 } always { print left } }; f; print $?
{ print ${x!} } always { print $TRY_BLOCK_ERROR; TRY_BLOCK_ERROR=0 }; print $?
{ print ${x!} } always { print second }; print never
#> a
#> 1 0
#> 1 -1
#> cleanup
#> left
#> 3
#> 1
#> 1
#> second
#! zsh: bad substitution
#! zsh: bad substitution
#? 1

## Setting TRY_BLOCK_ERROR raises an error
{ : } always { TRY_BLOCK_ERROR=1 }; print never
#? 1

## exit skips an always block outside functions
f() { { exit 2 } always { print in function } }; (f); { exit 3 } always { print never }
#> in function
#? 3

## eval confines errors
eval 'print ${x!}; print no'; print $?; eval 'if'; print $?; false; eval; print $?; false; eval 'print $?'; eval -- print a
f() { eval 'return 3'; print no }; f; print $?; eval 'alias q=print; q a'
#> 1
#> 1
#> 0
#> 1
#> a
#> 3
#! zsh: bad substitution
#! zsh: parse error near `if'
#! zsh: command not found: q
#? 127

## An error ends a script that is not interactive
print ${x!}; print same line
print next line
#! zsh: bad substitution
#? 1

## A syntax error on standard input abandons only its line
fi; print same line
print next line $?
#> next line 1
#! zsh: parse error near `fi'

## CONTINUE_ON_ERROR goes on at the next line
setopt continueonerror; f() { print ${x!}; print no }; f; print no
print next $?
#> next 1
#! f: bad substitution

## An error abandons only the line at a prompt [interactive]
print ${x!}; print same line
print next line $?; return 3; print same line
print ${x?}; print same line
print still here
#> next line 127
#> still here
#! zsh: command not found: #
#! zsh: bad substitution
#! zsh: x: parameter not set

## A required parameter ends the shell even in eval
eval ': ${x?needed}'; print never
#! zsh: x: needed
#? 1

## Messages name the function and count lines from its start
f() { nosuch
  cd nosuch
  eval nosuch
  print ${x!}
}
f
#! f: command not found: nosuch
#! f:cd:1: no such file or directory: nosuch
#! (eval):1: command not found: nosuch
#! f:3: bad substitution
#? 127

## source runs a file with its own arguments
print 'print $0 $# $1 $LINENO $zsh_eval_context\nnosuch\nreturn 3\nprint no' >s; set -- outer
source s a b; print $? $1; . ./s; . s; print $?; path+=(.); . s x; : >empty; false; . ./empty; print $?
#> s 2 a 1 toplevel file
#> 3 outer
#> ./s 1 outer 1 toplevel file
#> 127
#> s 1 x 1 toplevel file
#> 0
#! s:2: command not found: nosuch
#! ./s:2: command not found: nosuch
#! .: no such file or directory: s
#! s:2: command not found: nosuch

## source reports missing and broken files
source nosuch; print $?; source; print $?; print 'print a\nfi\nprint b' >s; . ./s; print $?
print 'print ${x!}\nprint b' >s; . ./s; print $?; print 'alias q=print\nq alias' >s; . ./s
#> 127
#> 1
#> a
#> 126
#> 126
#> alias
#! source: no such file or directory: nosuch
#! source: not enough arguments
#! ./s:2: parse error near `fi'
#! ./s:1: bad substitution

## SOURCE_TRACE names each file
print : >s; setopt sourcetrace; . ./s
#! +./s:1> <sourcetrace>

## exit and return take arithmetic
(exit 1+2); print $?; (false; exit); print $?; (exit 257); print $?; f() { return -1 }; f; print $?; (bye 4); print $?
(exit 1 2; print $?); (logout; print no); return 6
print never
#> 3
#> 1
#> 1
#> -1
#> 4
#> 1
#! exit: too many arguments
#! logout: not login shell
#? 6

## ERR_EXIT spares what is tested
set -e; false || :; false && :; ! true; if false; then :; fi; while false; do :; done; { false && : }
f() { false; print in f }; f && print tested; false | true; print survived; g() { false && : }; g; print never
#> in f
#> tested
#> survived
#? 1

## ERR_EXIT applies in subshells, substitutions and to failed redirections
(set -e; (exit 3); print no); print $?; (set -e; x=$(false; print a); print no); print $?
(set -e; { : } <nosuch; print no); (set -e; (( 0 )); print no); (set -e; [[ a = b ]]; print no); (set -e; true && false; print no)
#> 3
#> 1
#! zsh: no such file or directory: nosuch
#? 1

## ERR_RETURN leaves the function, even a tested one
setopt errreturn; f() { false; print no }; g() { f || print or; if f; then :; fi; f; print no }; g || print $?
false
print never
#> or
#> 1
#? 1

## Line numbers in functions, eval and traps
print $LINENO
f() {
  print $LINENO $funcstack
  eval $'\nprint $LINENO $funcstack'
}
f; unsetopt evallineno; f
#> 2
#> 1 f
#> 2 (eval) f
#> 1 f
#> 2 f

## A chain goes on after return with what is no job
f() { return 1 || x=2 }; f; print $? $x; g() { return 1 || print no }; g; print $?
#> 0 2
#> 1

## Leaving from both blocks of always
for i in 1 2; { { continue } always { break } }; print $i
f() { for i in 1 2; { { return 3 } always { continue } }; print no }; f; print $?
#> 2
#> 3

## Compound commands without a job leave pipestatus
true | false; if [[ a ]]; then x=1; fi; print $pipestatus; true | false; ! [[ a ]]; print $pipestatus; true | false; { : }; print $pipestatus
#> 0 1
#> 0
#> 0

## The status at the start of a loop's body
false; for ((i = 0; i < 1; i++)) print $?; false; select x in a; do print $?; break; done <<<1
#> 0
#> 1
#! 1) a ‹20›
#! ?# ‹no newline›

## select shows a screenful at a time, and reads a leading number
LINES=4 COLUMNS=8; select x in a b c; do print $x; done <<< $'\n\n2x'
#> b
#! 1) a  ‹20›
#! 2) b  ‹20›
#! ?# 3) c  ‹20›
#! ?# 1) a  ‹20›
#! 2) b  ‹20›
#! ?# ?#‹20›

## An error in the words of case or in a declared value leaves a subshell with status 0
(false; case $((5/0)) in *) ;; esac); print $?
(case a in $((5/0))) ;; esac); print $?
f() { local a=(*.none) }; (f); print $?; ( (exit 3); f); print $?
(for i in 1; f); print $?; eval f; print $?
({ f } always { print always $? }); print $?
print f >file; (functions f; cat file) >script; (. ./script); print $?
#> 0
#> 0
#> 0
#> 3
#> 1
#> 1
#> always 0
#> 1
#> 126
#! zsh: division by zero
#! zsh: division by zero
#! f: no matches found: *.none
#! f: no matches found: *.none
#! f: no matches found: *.none
#! f: no matches found: *.none
#! f: no matches found: *.none
#! f:1: no matches found: *.none
