mkdir bin more; for name in bin/one bin/two more/one; print 'echo ran' >$name; chmod +x bin/* more/*; touch bin/plain
cd -P .; top=$PWD; show() { "$@" >$top/out; local result=$?; print -rn -- "${$(<$top/out)//$top/TOP}"; print " [$result]" }

## alias defines and lists
alias a=b 'c d=e f' x=; alias -- -y=2; alias -g G=x; alias -s t=v
alias; alias -L; alias -Ls; alias +; alias +g; alias -r +; alias -s
#> -y=2
#> G=x
#> a=b
#> 'c d'='e f'
#> run-help=man
#> which-command=whence
#> x=''
#> alias -- -y=2
#> alias -g G=x
#> alias a=b
#> alias 'c d'='e f'
#> alias run-help=man
#> alias which-command=whence
#> alias x=''
#> alias -s t=v
#> -y
#> G
#> a
#> c d
#> run-help
#> which-command
#> x
#> G
#> -y
#> a
#> c d
#> run-help
#> which-command
#> x
#> t=v

## alias with names and patterns
alias a=b; alias -g G=x; alias -s t=v
alias a 'G' t no; print $?; alias -g a; print $?; alias -m '[aG]' zz; alias -L a; alias -gs; alias -m '['; (alias '=a'); :
#> a=b
#> G=x
#> 1
#> 0
#> G=x
#> a=b
#> alias a=b
#! alias: illegal combination of options
#! alias: bad pattern : [
#! zsh: bad assignment

## unalias
alias a=1 b=2 c=3; alias -s t=v u=w
unalias; unalias no a; unalias -a b; unalias -m 'z*'; print $?; unalias -m 'b*'; unalias -s t; alias; alias -s
unalias -a; alias; alias -s; unalias -as; alias -s
#> 1
#> c=3
#> run-help=man
#> which-command=whence
#> u=w
#> u=w
#! unalias: not enough arguments
#! unalias: no such hash table element: no
#! unalias: -a: too many arguments

## unhash removes from any table
alias a=1; alias -s t=v; hash h=/x; hash -d d=/x; f() { : }
unhash -a a; unhash -s t; unhash h; unhash -d d; unhash -f f; print $? $+aliases[a] $+saliases[t] $+functions[f]; hash -d
unhash; unhash h; unhash -m 'z*'; print $?
#> 0 0 0 0
#> 1
#! unhash: not enough arguments
#! unhash: no such hash table element: h

## hash sets, finds and lists
path=($top/bin); hash a=/b 'c d=/e f'; hash; hash -L; hash -m 'a*'
hash no plain /bin/sh; print $?; show hash -v one x=y; hash -r x; hash -r; hash
hash -f; show hash; setopt hashexecutablesonly; rehash; hash -f; show hash; rehash x
#> a=/b
#> 'c d'='/e f'
#> hash a=/b
#> hash 'c d'='/e f'
#> a=/b
#> 1
#> one=TOP/bin/one
#> x=y [0]
#> one=TOP/bin/one
#> plain=TOP/bin/plain
#> two=TOP/bin/two [0]
#> one=TOP/bin/one
#> two=TOP/bin/two [0]
#! hash: no such command: no
#! hash: no such command: plain
#! hash: no such command: /bin/sh
#! hash: too many arguments
#! rehash: too many arguments
#? 1

## A hashed name runs its file, and $PATH empties the table
hash other=$top/bin/one; other; PATH=$PATH; hash
#> ran

## Running a program remembers it, unless HASH_CMDS is off
path=($top/bin); one; show hash; unsetopt hashcmds; two; show hash
#> ran
#> one=TOP/bin/one [0]
#> ran
#> one=TOP/bin/one [0]

## Named directories
hash -d n=/tmp a/b=/x a-b.c=/y; hash -dL; hash -dv n; hash -d no; print ~n; hash -dm 'a*'; hash -dr; hash -d
#> hash -d a-b.c=/y
#> hash -d n=/tmp
#> n=/tmp
#> /tmp
#> a-b.c=/y
#! hash: invalid character in directory name: a/b
#! hash: no such directory name: no

## A restricted shell cannot hash
setopt restricted; hash a=/b; print $?
#> 1
#! hash: restricted: /b

## disable and enable
disable cd no; disable; whence -w cd; enable cd; disable -m 'pw?' 'zz*'; disable; disable -m 'zz*'; print $?
disable -r foreach; disable -r; whence -w foreach; enable -r | wc -l | tr -d ' '
f() { print f }; disable -f f; disable -f; f; enable -f f; f
alias a=b; alias -s t=v; disable -a a; disable -s t; disable -a; disable -s; alias a; enable -a
#> cd
#> cd: none
#> pwd
#> 1
#> foreach
#> foreach: none
#> 30
#> f () {
#> ‹09›print f
#> }
#> f
#> a=b
#> t=v
#> run-help=man
#> which-command=whence
#! disable: no such hash table element: no
#! zsh: command not found: f

## Patterns can be disabled
disable -p '*' '+('; disable -p; enable -p; print b*; enable -p '*'; print b*; (disable -p x)
#> '*' '+('
#> '|' '~' '(' '?' '[' '<' '^' '#' '?(' '*(' '!(' '\!(' '@('
#> b*
#> bin
#! disable: invalid pattern: x
#? 1

## whence in each style
path=($top/bin $top/more); alias a='b c'; alias -g G=x; alias -s t=v; f() { : }; autoload u; hash h=/bin/sh
for flags in -- -v -c -w -f -p -pv -a -av -aw; show whence $flags a 'G' x.t if u echo h one no bin/two ./no
whence -w f; whence -c f; whence -x2 -c f
#> b c
#> x
#> v
#> if
#> u
#> echo
#> /bin/sh
#> TOP/bin/one
#> bin/two [1]
#> a is an alias for b c
#> G is a global alias for x
#> t is a suffix alias for v
#> if is a reserved word
#> u is an autoload shell function
#> echo is a shell builtin
#> h is hashed to /bin/sh
#> one is TOP/bin/one
#> no not found
#> bin/two is bin/two
#> ./no not found [1]
#> a: aliased to b c
#> G: globally aliased to x
#> t: suffix aliased to v
#> if: shell reserved word
#> u () {
#> ‹09›# undefined
#> ‹09›builtin autoload -X
#> }
#> echo: shell built-in command
#> /bin/sh
#> TOP/bin/one
#> no not found
#> bin/two
#> ./no not found [1]
#> a: alias
#> G: global alias
#> t: suffix alias
#> if: reserved
#> u: function
#> echo: builtin
#> h: hashed
#> one: command
#> no: none
#> bin/two: command
#> ./no: none [1]
#> b c
#> x
#> v
#> if
#> u () {
#> ‹09›# undefined
#> ‹09›builtin autoload -X
#> }
#> echo
#> /bin/sh
#> TOP/bin/one
#> bin/two [1]
#> /bin/sh
#> TOP/bin/one
#> bin/two [1]
#> a not found
#> G not found
#> x.t not found
#> if not found
#> u not found
#> echo not found
#> h is /bin/sh
#> one is TOP/bin/one
#> no not found
#> bin/two is bin/two
#> ./no not found [1]
#> b c
#> x
#> v
#> if
#> u
#> echo
#> /bin/sh
#> TOP/bin/one
#> TOP/more/one [0]
#> a is an alias for b c
#> G is a global alias for x
#> t is a suffix alias for v
#> if is a reserved word
#> u is an autoload shell function
#> echo is a shell builtin
#> h is hashed to /bin/sh
#> one is TOP/bin/one
#> one is TOP/more/one [0]
#> a: alias
#> G: global alias
#> t: suffix alias
#> if: reserved
#> u: function
#> echo: builtin
#> h: hashed
#> one: command
#> one: command [0]
#> f: function
#> f () {
#> ‹09›:
#> }
#> f () {
#>   :
#> }

## type, which and where
path=($top/bin $top/more); one() { : }
show which one; show where one; show type -p one; show type -w one; show type -af one; show which -p no
whence; print $?; where -a one; type -c one; which -x a one
#> one () {
#> ‹09›:
#> } [0]
#> one () {
#> ‹09›:
#> }
#> TOP/bin/one
#> TOP/more/one [0]
#> one is TOP/bin/one [0]
#> one: function [0]
#> one () {
#> ‹09›:
#> }
#> one is TOP/bin/one
#> one is TOP/more/one [0]
#> no not found [1]
#> 1
#! where: bad option: -a
#! type: bad option: -c
#! which: number expected after -x
#? 1

## Patterns of commands
path=($top/bin $top/more); alias only=x; once() { : }
show whence -m 'on*'; show whence -wm 'on*' 'whil?'; show whence -am 'one'; show whence -pm 'on*'; show whence -vm 'zz*'
#> x
#> once
#> TOP/bin/one [0]
#> only: alias
#> once: function
#> one: command
#> while: reserved [0]
#> TOP/bin/one
#> TOP/more/one [0]
#> TOP/bin/one [0]
#>  [1]

## Symbolic links
ln -s one bin/first; ln -s ../bin/first more/second; path=($top/bin $top/more)
show whence -s second; show whence -S second; show type -s first
#> TOP/more/second -> TOP/bin/one [0]
#> TOP/more/second -> TOP/more/../bin/first -> TOP/bin/one [0]
#> first is TOP/bin/first -> TOP/bin/one [0]

## Relative directories in $path
cd bin; path=(. ''); whence -a one; whence one; hash
#> ./one
#> one
#> ./one

## command -v and -V
path=($top/bin); alias a=b; show command -v a one echo if; show command -V a one echo no
#> alias a=b
#> TOP/bin/one
#> echo
#> if [0]
#> a is an alias for b
#> one is TOP/bin/one
#> echo is a shell builtin
#> no not found [1]

## command -p looks for the standard utilities
path=(); f() { : }; command -pv echo f; print ${$(command -pv sh):t}
#> echo
#> sh

## Only running a program hashes it
path=($top/bin); whence one >/dev/null; command -v two >/dev/null; : =one; show hash; one; show hash
#>  [0]
#> ran
#> one=TOP/bin/one [0]

## HASH_DIRS hashes the directories up to the one that has the program
print : >more/three; chmod +x more/three; path=($top/bin $top/more); setopt hashdirs; two; show hash; three; show hash
#> ran
#> one=TOP/bin/one
#> plain=TOP/bin/plain
#> two=TOP/bin/two [0]
#> one=TOP/bin/one
#> plain=TOP/bin/plain
#> three=TOP/more/three
#> two=TOP/bin/two [0]

## The listing quotes a program's name apart from its directory
cp bin/one 'bin/a b'; path=($top/bin); hash 'a b' 'c d=/e f'; show hash; hash '=x'; print not reached
#> 'a b'=TOP/bin/'a b'
#> 'c d'='/e f' [0]
#! zsh: bad assignment
#? 1

## whence -s shows the real path even without a link, and -m shows the table as it stands
ln -s one 'bin/a b'; path=($top/bin); show whence -s one; show whence -sv 'a b'; show whence -msv 'a*'; show whence -am plain
#> TOP/bin/one -> TOP/bin/one [0]
#> a b is 'TOP/bin/a b' -> TOP/bin/one [0]
#> alias is a shell builtin
#> autoload is a shell builtin
#> a b is TOP/bin/a b [0]
#>  [0]

## whence -a fails for a missing name only if it says so
path=($top/bin); show whence -a nosuch one; show whence -av nosuch one; show whence -av one nosuch
#> TOP/bin/one [0]
#> nosuch not found
#> one is TOP/bin/one [1]
#> one is TOP/bin/one [0]

## -f wins over -w, and -x takes any integer
f() { : }; whence -wf f; whence -x -1 -c f; alias -s x=y; command -v a.x
#> f () {
#> ‹09›:
#> }
#> f () {
#> :
#> }
#> y

## The flags of type, which and whence for programs
path=($top/bin $top/more); one() { : }
show type -a one; show type -f one; show type -p one; show type -w one; show which -p one; show whence -p one; show whence -v one
#> one is a shell function
#> one is TOP/bin/one
#> one is TOP/more/one [0]
#> one () {
#> ‹09›:
#> } [0]
#> one is TOP/bin/one [0]
#> one: function [0]
#> TOP/bin/one [0]
#> TOP/bin/one [0]
#> one is a shell function [0]

## command takes one word of flags, and exec -a needs a command after the name
command -p -p true; command -pp true; print $?; exec -a name
#> 0
#! zsh: command not found: -p
#! zsh: exec flag -a requires a parameter
#? 1

## alias -L cannot list a name with an equals sign
unalias -a; aliases[a=b]=c; alias d=e; alias -L; print $?
#> alias d=e
#> 0
#! zsh: invalid alias 'a=b' encountered while printing aliases

## An entry that leads nowhere is passed over, and stays in the table
print 'echo other' >more/one; path=($top/bin $top/more); hash two=/nosuch; two; one; /bin/rm bin/one; one; show hash; hash x=/nosuch; x
#> ran
#> ran
#> other
#> one=TOP/bin/one
#> two=/nosuch [0]
#! zsh: command not found: x
#? 127

## An alias's name is shown with its control characters spelled out
alias $'a\1=b'; whence -v $'a\1'; which $'a\1'
#> a^A is an alias for b
#> a^A: aliased to b

## ARGV0 wins over exec -a
ARGV0=first exec -a second sh -c 'echo $0'
#> first
