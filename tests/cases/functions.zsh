# Defining, calling, listing and autoloading functions.
mkdir lib; fpath=(lib)

## A call has its own arguments, $0 and locals
f() { local x=inner; print $0 $# $1; g; shift }; g() { print $x }; x=outer; set -- a; f b c; print $1 $x
unsetopt functionargzero; f d
#> f 2 b
#> inner
#> a outer
#> zsh 1 d
#> inner

## Several names, computed names and anonymous functions
a b() { print $0 }; a; b; n=c; function $n { print $0 }; c; function $nothing { print no }; () { print $0 $* } 1 2
e() { }; false; e; print $?; e() { unfunction e; print still }; e; e
#> a
#> b
#> c
#> (anon) 1 2
#> 0
#> still
#! zsh: command not found: e
#? 127

## FUNCNEST limits the depth of calls
f() { f }; (f); FUNCNEST=3; g() { print $#funcstack; g }; g; print never
#> 1
#> 2
#> 3
#! f: maximum nested function level reached; increase FUNCNEST?
#! g: maximum nested function level reached; increase FUNCNEST?
#? 1

## LOCAL_OPTIONS and LOCAL_PATTERNS are judged on return
f() { setopt extendedglob; setopt localoptions }; f; [[ -o extendedglob ]] || print restored
g() { setopt globdots xtrace } 2>/dev/null; g; [[ -o globdots && ! -o xtrace ]] && print kept
h() { emulate -L sh; disable -p '*' }; h; emulate; print l*
#> restored
#> kept
#> zsh
#> lib

## Emulation sticks to a function
emulate sh -c 'f() { set -- $1; echo $#; inner() { [[ -o shwordsplit ]] && echo sticky; }; }'; f 'a b'; inner; [[ -o shwordsplit ]] || print native
#> 2
#> sticky
#> native

## Each function has its own OPTIND
f() { getopts a: o; print $OPTIND $OPTARG }; f -a 1; f -a 2; print $OPTIND
#> 3 1
#> 3 2
#> 1

## Hooks run in order
chpwd() { print first }; second() { print second }; chpwd_functions=(missing second); cd lib
zshexit() { print leaving $? }; (:); exit 3
#> first
#> second
#> leaving 3
#? 3

## The prompt's hooks [interactive]
precmd() { print precmd $? }; preexec() { print -rl -- $@ }; alias p=print
p a;   false
unfunction precmd preexec; zshaddhistory() { [[ $1 != *secret* ]] }
: secret
fc -ln -2
#> precmd 0
#> p a;   false
#> print a; false
#> print a
#> false
#> a
#> precmd 1
#> unfunction precmd preexec; zshaddhistory() { [[ $1 != *secret* ]] }
#> unfunction precmd preexec; zshaddhistory () { ... }
#> unfunction precmd preexec
#> zshaddhistory () {
#> ‹09›[[ $1 != *secret* ]]
#> }
#> p a;   false
#> unfunction precmd preexec; zshaddhistory() { [[ $1 != *secret* ]] }
#! zsh: command not found: #

## functions lists definitions
f() { if a; then b; fi }; 'g h'() { : } >out; functions; functions -x2 f; functions -x 0 f; functions +; functions nosuch; print $?
functions -m 'f*'; functions +m 'g*'; functions -x a f
#> f () {
#> ‹09›if a
#> ‹09›then
#> ‹09›‹09›b
#> ‹09›fi
#> }
#> 'g h' () {
#> ‹09›:
#> } > out
#> f () {
#>   if a
#>   then
#>     b
#>   fi
#> }
#> f () {
#> if a
#> then
#> b
#> fi
#> }
#> f
#> g h
#> 1
#> f () {
#> ‹09›if a
#> ‹09›then
#> ‹09›‹09›b
#> ‹09›fi
#> }
#> 'g h' () {
#> ‹09›:
#> } > out
#! functions: number expected after -x
#? 1

## functions -t and -T trace
f() { g }; g() { : }; functions -t f; f; functions -t; functions +t; functions +t f; functions -T f; f; function -T h { : }; h
#> f () {
#> ‹09›# traced
#> ‹09›g
#> }
#> f
#! +f:0> g
#! +g:0> :
#! +f:0> g
#! +h:0> :

## functions -W warns of assignments to outer parameters
x=1; f() { x=2; g }; g() { x=3 }; functions -W f; f
#! f: scalar parameter x set in enclosing scope in function f

## functions -c copies
f() { print $0 }; functions -c f g; unfunction f; g; functions -c nosuch h; functions -c g; print $?
#> g
#> 1
#! functions: no such function: nosuch
#! functions: -c: requires two arguments

## functions -M declares arithmetic functions
cube() { (( $1 ** 3 )); true }; functions -M cube 1; print $(( cube(2) )); size() { (( $#1 )); true }; functions -Ms size; print $(( size(a, b) ))
functions -M any; functions -M some 1 -1 cube; functions -M two 1 2; functions -M; functions +M two; functions -Mm 't*' 'a*'
#> 8
#> 4
#> functions -M two 1 2
#> functions -M some 1 -1 cube
#> functions -M any
#> functions -Ms size 1
#> functions -M cube 1
#> functions -M any

## Errors of functions -M
functions -M 1x; functions -M x y; functions -M x 2 1; functions -M x 1 1 a b; functions -Ms x 2; functions -Mt x; print $?
#> 1
#! functions: -M 1x: bad math function name
#! functions: -M: invalid min number of arguments: y
#! functions: -M: invalid max number of arguments: 1
#! functions: -M: too many arguments
#! functions: -Ms: must take a single string argument
#! functions: invalid option(s)

## unfunction removes by name or pattern
a1 a2 b() { : }; unfunction -m 'a*'; functions +; unfunction nosuch b; print $?; unfunction -m 'z*'; print $?; unfunction
#> b
#> 1
#> 1
#! unfunction: no such hash table element: nosuch
#! unfunction: not enough arguments
#? 1

## autoload reads the body at the first call
print 'print $0 $1 $LINENO $zsh_eval_context' >lib/f; autoload f; functions f; f a; f b; functions f
print 'g() { print defined $1 }' >lib/g; autoload g; g a
#> f () {
#> ‹09›# undefined
#> ‹09›builtin autoload -X
#> }
#> f a 1 toplevel shfunc loadautofunc
#> f b 1 toplevel shfunc
#> f () {
#> ‹09›print $0 $1 $LINENO $zsh_eval_context
#> }
#> defined a

## autoload lists its flags
autoload -Uz a; autoload -k b; autoload -t c; autoload -d /some/where/d; functions -u e; autoload; autoload +U; autoload -kz x
#> a () {
#> ‹09›# undefined
#> ‹09›builtin autoload -XUz
#> }
#> b () {
#> ‹09›# undefined
#> ‹09›builtin autoload -Xk
#> }
#> c () {
#> ‹09›# undefined
#> ‹09›# traced
#> ‹09›builtin autoload -Xt
#> }
#> d () {
#> ‹09›# undefined
#> ‹09›builtin autoload -Xc /some/where
#> }
#> e () {
#> ‹09›# undefined
#> ‹09›builtin autoload -X
#> }
#> a
#> b
#> c
#> d
#> e
#! autoload: invalid option(s)
#? 1

## autoload -U keeps aliases out
alias word='print alias'; word() { print function }
print word | tee lib/f >lib/g; autoload f; autoload -U g; f; g
#> alias
#> function

## Ksh-style files define the function
print 'k() { print k $1 }; print init' >lib/k; print 'print none' >lib/n; autoload -k k n; k 1; k 2; n; print $?
unfunction k; autoload -z k; k 3; k 4; unfunction k; setopt kshautoload; autoload +X k; functions k
#> init
#> k 1
#> k 2
#> none
#> 1
#> init
#> k 4
#> k () {
#> ‹09›k () {
#> ‹09›‹09›print k $1
#> ‹09›}
#> ‹09›print init
#> ‹09›k "$@"
#> }
#! zsh: n: function not defined by file

## A definition that is missing or broken gives status 1
autoload nosuch bad; nosuch; print $?; print if >lib/bad; bad; print $?; autoload -R lost; print never
#> 1
#> 1
#! zsh: nosuch: function definition file not found
#! bad:2: parse error near `\n'
#! zsh: lost: function definition file not found
#? 1

## autoload +X loads without running, and -X from inside
print 'print loaded $1' | tee lib/f >lib/g; autoload +X f; print $?; functions f; autoload +X f; print $?
g() { autoload -X }; g a; functions g; autoload -X
#> 0
#> f () {
#> ‹09›print loaded $1
#> }
#> 1
#> loaded a
#> g () {
#> ‹09›print loaded $1
#> }
#! autoload: invalid option(s)
#? 1

## autoload by path, and -r
mkdir other; print 'autoload near; near' >other/f; print 'print near' >other/near; autoload $PWD/other/f; f
print 'print found' >lib/g; autoload -r g; fpath=(); g
#> near
#> found

## A body of one command keeps the caller's line
f() print $LINENO

f; g() nosuch; g
#> 5
#! g:5: command not found: nosuch
#? 127
