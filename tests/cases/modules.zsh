## Modules are loaded by name or by use
zmodload; zmodload -e zsh/stat; print $?; whence -w zstat strftime zstyle; print $+EPOCHSECONDS
zmodload zsh/stat zsh/datetime; zmodload -i zsh/stat; whence -w zstat strftime; print $+EPOCHSECONDS
: $options[glob]; zmodload -L; zmodload -e zsh/stat zsh/parameter; print $?
#> zsh/main
#> 1
#> zstat: none
#> strftime: none
#> zstyle: builtin
#> 0
#> zstat: builtin
#> strftime: builtin
#> 1
#> zmodload zsh/datetime
#> zmodload zsh/main
#> zmodload zsh/parameter
#> zmodload zsh/stat
#> 0

## Unloading
zmodload zsh/datetime; zmodload -u zsh/datetime; print $+EPOCHSECONDS; whence -w strftime
zmodload -u zsh/datetime; zmodload -ui zsh/datetime; print $?; zmodload -u
#> 0
#> strftime: none
#> 0
#! zmodload: no such module zsh/datetime
#! zmodload: what do you want to unload?
#? 1

## A missing module fails
zmodload zsh/missing 2>/dev/null; print $?; zmodload -s zsh/missing; print $?; (zmodload 'a b')
#> 1
#> 1
#! zsh: invalid module name `a b'
#? 1

## Features
zmodload -lF zsh/stat; zmodload -F zsh/stat b:zstat
zmodload -lF zsh/stat; zmodload -LF zsh/stat; zmodload -lLF zsh/stat; zmodload -lFP list zsh/stat; print -- $list
for feature in b:stat +b:stat -b:stat b:no; do zmodload -Fe zsh/stat $feature; print $?; done
zmodload -Fm zsh/stat '-b:*'; whence -w zstat
zmodload -F zsh/datetime p:epochtime; print $+epochtime $+EPOCHSECONDS; zmodload -LF
zmodload -F zsh/stat b:no; zmodload -Fm zsh/stat 'x*'; zmodload -F; zmodload -lF zsh/main; zmodload -l; zmodload -b
#> -b:stat
#> +b:zstat
#> zmodload -F zsh/stat b:zstat
#> zmodload -F zsh/stat -b:stat +b:zstat
#> -b:stat +b:zstat
#> 0
#> 1
#> 0
#> 1
#> zstat: none
#> 1 0
#> zmodload -F zsh/datetime p:epochtime
#> zmodload -F zsh/stat
#! zmodload: module `zsh/stat' is not yet loaded
#! zsh: module `zsh/stat' has no such feature: `b:no'
#! zsh: module `zsh/stat' has no feature matching: `x*'
#! zmodload: -F requires a module name
#! zmodload: module `zsh/main' does not support features
#! zmodload: -l is only allowed with -F
#! zmodload: -b, -c, -f, and -p must be combined with -a or -u
#? 1

## The features of each module
for module in parameter zutil datetime mathfunc regex stat sched; do zmodload zsh/$module; zmodload -LF zsh/$module; done
#> zmodload -F zsh/parameter p:aliases p:builtins p:commands p:dirstack p:dis_aliases p:dis_builtins p:dis_functions p:dis_functions_source p:dis_galiases p:dis_patchars p:dis_reswords p:dis_saliases p:funcfiletrace p:funcsourcetrace p:funcstack p:functions p:functions_source p:functrace p:galiases p:history p:historywords p:jobdirs p:jobstates p:jobtexts p:modules p:nameddirs p:options p:parameters p:patchars p:reswords p:saliases p:userdirs p:usergroups
#> zmodload -F zsh/zutil b:zformat b:zparseopts b:zregexparse b:zstyle
#> zmodload -F zsh/datetime b:strftime p:EPOCHSECONDS p:EPOCHREALTIME p:epochtime
#> zmodload -F zsh/mathfunc f:abs f:acos f:acosh f:asin f:asinh f:atan f:atanh f:cbrt f:ceil f:copysign f:cos f:cosh f:erf f:erfc f:exp f:expm1 f:fabs f:float f:floor f:fmod f:gamma f:hypot f:ilogb f:int f:j0 f:j1 f:jn f:ldexp f:lgamma f:log f:log10 f:log1p f:log2 f:logb f:nextafter f:rand48 f:rint f:scalb f:signgam f:sin f:sinh f:sqrt f:tan f:tanh f:y0 f:y1 f:yn
#> zmodload -F zsh/regex C:regex-match
#> zmodload -F zsh/stat b:stat b:zstat
#> zmodload -F zsh/sched b:sched p:zsh_scheduled_events

## Autoloading
zmodload -Fa zsh/datetime b:strftime; zmodload -FaL zsh/datetime; zmodload -Fal zsh/datetime; zmodload -Fae zsh/datetime b:strftime; print $?
strftime %Y 100000000; print $+EPOCHSECONDS
zmodload -af zsh/mathfunc sqrt; zmodload -af; zmodload -afL; print $(( sqrt(4) ))
zmodload -ab zsh/stat zstat; zmodload -ab | grep zst; zmodload -ub zstat; whence -w zstat
zmodload -ub cd no; zmodload -up no; zmodload -uf no; zmodload -Fa zsh/stat x
#> zmodload -aF zsh/datetime b:strftime
#> b:strftime
#> 0
#> 1973
#> 0
#> sqrt (zsh/mathfunc)
#> zmodload -af zsh/mathfunc sqrt
#> 2.
#> zstat (zsh/stat)
#> zstyle (zsh/zutil)
#> zstat: none
#! zmodload: cd: no such builtin
#! zmodload: no: no such builtin
#! zmodload: no: no such parameter
#! zmodload: no: no such math function
#! zmodload: bad format for autoloadable feature: `x'
#? 1

## Aliases and dependencies
zmodload -A short=zsh/stat a=b; zmodload -A; zmodload -AL short; zmodload -A b=a; zmodload -A zsh/main=x
zmodload -d zsh/stat zsh/mathfunc; zmodload -d zsh/stat; zmodload -dL zsh/stat; zmodload short; zmodload; print $modules[short]
zmodload -ud zsh/stat; zmodload -d zsh/stat; zmodload -R short; zmodload -R short; zmodload -R
#> a -> b
#> short -> zsh/stat
#> zmodload -A short=zsh/stat
#> zsh/stat: zsh/mathfunc
#> zmodload -d zsh/stat zsh/mathfunc
#> zsh/main
#> zsh/mathfunc
#> zsh/stat
#> alias:zsh/stat
#! zmodload: module alias would refer to itself: b
#! zmodload: module is not an alias: zsh/main
#! zmodload: no such module alias: short
#! zmodload: no module alias to remove
#? 1

## The clock of zsh/datetime
zmodload zsh/datetime; print ${(t)EPOCHSECONDS} ${(t)EPOCHREALTIME} ${(t)epochtime} $#epochtime
print $(( EPOCHSECONDS > 1e9 && EPOCHREALTIME >= EPOCHSECONDS - 1 )); (EPOCHSECONDS=1)
#> integer-readonly-hide-hideval-special float-readonly-hide-hideval-special array-readonly-hide-hideval-special 2
#> 1
#! zsh: read-only variable: EPOCHSECONDS
#? 1

## The parameters of zsh/parameter wait for their first use
typeset +m 'funcs*' aliases; print ${(t)aliases} ${(t)funcstack}; typeset +m funcstack aliases; typeset -p aliases
(options=x); (builtins[a]=b); (parameters[a]=b)
#> undefined funcsourcetrace
#> undefined funcstack
#> undefined aliases
#> association-hide-hideval-special array-readonly-hide-hideval-special
#> array readonly funcstack
#> association aliases
#> typeset -A aliases
#! zsh: options: attempt to set slice of associative array
#! zsh: read-only variable: builtins
#! zsh: read-only variable: parameters
#? 1

## Unsetting one frees its name
unset options; print $+options; options=1; print ${(t)options}
#> 0
#> scalar

## $options
print $options[glob] $options[no_glob] $options[dotglob] $+options[foo] $#options
options[cbases]=on; options+=(noequals on); unset 'options[nomatch]'; setopt
options[foo]=on; options[glob]=x; options[zle]=on
saved=(${(kv)options}); setopt nullglob; options=($saved); setopt
#> on off off 0 197
#> cbases
#> noequals
#> nohashdirs
#> nonomatch
#> norcs
#> shinstdin
#> cbases
#> noequals
#> nohashdirs
#> nonomatch
#> norcs
#> shinstdin
#! zsh: no such option: foo
#! zsh: invalid value: x
#! zsh: can't change option: zle

## The tables of aliases
aliases[a]=b galiases[G]=c saliases[t]=d dis_aliases[z]=e dis_galiases[Z]=f dis_saliases[u]=g
alias -L; alias -Ls; disable -a; disable -s; print ${(ko)aliases} $+aliases[z] ${(kv)galiases}
unset 'aliases[a]'; print $+aliases[a]; aliases=(only one); alias
#> alias -g G=c
#> alias a=b
#> alias run-help=man
#> alias which-command=whence
#> alias -s t=d
#> Z=f
#> z=e
#> u=g
#> a run-help which-command 0 G c
#> 0
#> G=c
#> only=one

## $functions
f() { print a; print b } >/dev/null; g() { if a; then b; fi }; autoload -U u; autoload -z v
print -r -- $functions[f] $functions[g] $functions[u] $functions[v] $+functions[no]
functions[h]='print $1'; h made; functions+=(k 'print k'); k; functions[copy]=$functions[h]; copy copied
dis_functions[d]=:; print ${(k)dis_functions} ${(ko)functions}; unset 'functions[h]'; whence -w h
functions[bad]='if'; print $? $+functions[bad]
#> {
#> ‹09›print a
#> ‹09›print b
#> } > /dev/null ‹09›if a
#> ‹09›then
#> ‹09›‹09›b
#> ‹09›fi builtin autoload -XU builtin autoload -X 0
#> made
#> k
#> copied
#> d copy f g h k u v
#> h: none
#> 0 0
#! zsh: parse error near `if'
#! zsh: invalid function definition

## $functions_source
print 'f() { : }' >lib; . ./lib; autoload u; print -r "$functions_source[f] <$functions_source[u]>" $+functions_source[u]; type f
#> ./lib <> 1
#> f is a shell function from ./lib

## $commands
mkdir bin; print >bin/one; chmod +x bin/one; path=($PWD/bin)
print $+commands[one] $+commands[two] $+commands[bin/one] ${commands[one]#$PWD} ${(k)commands}
commands[two]=/x; print ${(ko)commands}; whence -w two; unset 'commands[two]'; print $+commands[two]
#> 1 0 0 /bin/one one
#> one two
#> two: hashed
#> 0

## $builtins, $reswords and $patchars
print $builtins[cd] $builtins[zstyle] $+builtins[zstat]; print -r -- $reswords; print -r -- $patchars
disable cd; disable -r foreach; disable -p '#'; print -r ${(kv)dis_builtins} $+builtins[cd] $dis_reswords $dis_patchars
#> defined undefined 0
#> if export declare function else float end do typeset then integer { select readonly coproc } ! case [[ repeat done for while time esac until local fi nocorrect foreach elif
#> | ~ ( ? * [ < ^ # ?( *( +( !( \!( @(
#> cd defined 0 foreach #

## $parameters and $modules
integer n; f() { local -a l; print $parameters[l] }; f; print $parameters[n] $+parameters[no] ${(k)parameters[(I)n]}
print $modules[zsh/main] $modules[zsh/parameter] $modules[zsh/zutil] $+modules[zsh/stat]
#> array-local
#> integer 0 n
#> loaded loaded autoloaded 0

## $dirstack and $nameddirs
cd /; dirstack=(/a /b); dirs; dirstack[1]=(); print $dirstack
nameddirs[a]=/x; hash -d b=/y; print ~a ${(ko)nameddirs}; unset 'nameddirs[a]'; hash -d; nameddirs=(c /z); hash -d
#> / /a /b
#> /b
#> /x a b
#> b=/y
#> c=/z

## $usergroups
[[ $usergroups[$(id -gn)] == $EGID ]] && print found
#> found

## The stack of calls
print 'g() {
  print -l "$funcstack" "$functrace" "$funcfiletrace[1,-2]" "$funcsourcetrace"
}
f() {
  eval g
}
f' >lib
. ./lib | sed 's/ [^ ]*zsh:[0-9]*$//'
#> g (eval) f ./lib
#> (eval):1 f:1 ./lib:7
#> ./lib:5 ./lib:5 ./lib:7
#> ./lib:1 ./lib:5 ./lib:4 ./lib:0

## $history and $historywords [interactive]
print one two
print -r -- ${history[$((HISTCMD-1))]} / ${${(v)history}[1]} / $+history[999]
: three four
print -r -- ${historywords[(r)four]} ${historywords[(r)two]}
#> one two
#> print one two / print one two / 0
#> four two

## The tables of jobs
sleep 5 &
print ${(k)jobstates} $jobtexts[1] ${jobstates[1]//$!/PID} $jobtexts[%+] $+jobtexts[2]; [[ $jobdirs[1] == $PWD ]] && print here; kill $!
#> 1 sleep 5 running:+:PID=running sleep 5 0
#> here

## A trap function can be set through $functions
TRAPUSR1() { print old }; functions[TRAPUSR1]='print new'; kill -USR1 $$; :
unset 'functions[TRAPUSR1]'; trap
#> new

## $commands does not see a new program until rehash
mkdir bin; path=($PWD/bin $path); print $+commands[fresh]
: >bin/fresh; chmod +x bin/fresh; print $+commands[fresh]; rehash; print $+commands[fresh]
#> 0
#> 0
#> 1

## $history leaves out the newest event
print -s a b; print -s c 'd e'; print -s f; print ${(kv)history}; print -l $historywords
#> 2 c d e 1 a b
#> d e
#> c
#> b
#> a

## A module that another needs stays loaded
zmodload -d zsh/stat zsh/datetime; zmodload zsh/stat; zmodload -u zsh/datetime; print $?
zmodload -ud zsh/stat; zmodload -u zsh/datetime; print $?
#> 1
#> 0
#! zmodload: module zsh/datetime is in use by another module and cannot be unloaded

## zmodload -eA lists the aliases of loaded modules
zmodload -A a=zsh/stat b=a c=zsh/datetime; zmodload b; zmodload -eA
#> a
#> b
#> zsh/main
#> zsh/stat

## An autoload of a math function brings in only that one
zmodload -af zsh/mathfunc sin; print $(( sin(0) )); print $(( cos(0) ))
#> 0.
#! zsh: unknown function: cos
#? 1

## Features stay marked for autoloading after their module is loaded
zmodload -Fa zsh/datetime b:strftime; strftime %Y 0; zmodload -FaL zsh/datetime; zmodload -Fae zsh/datetime b:strftime; print $?
zmodload -Fu zsh/datetime
#> 1970
#> zmodload -aF zsh/datetime b:strftime
#> 0
#! zmodload: -b, -c, -f, -p and -u cannot be combined with -F
#? 1

## A feature of a module that is not installed can be marked for autoloading
zmodload -ab zsh/nosuch mine; print $?; whence -w mine; zmodload -ub mine; whence -w mine
zmodload -ap zsh/nosuch table; print $?; zmodload -a zsh/stat
#> 0
#> mine: builtin
#> mine: none
#> 0
#! zmodload: zsh/stat: `/' is illegal in a builtin
#? 1
