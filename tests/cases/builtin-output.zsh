# What all builtins share: the end of the flags, the order of output and messages, and write errors.

## A signed number is an operand
dirs -1; dirs; alias +1; print $?; hash -1; whence -v -1; unalias -1; pwd -1; umask -1; limit -1; (read -1); (typeset +1)
#> ~ -1
#> 1
#> -1 not found
#! hash: no such command: -1
#! unalias: no such hash table element: -1
#! pwd: too many arguments
#! umask: bad symbolic mode permission: 1
#! limit: no such resource: -1
#! zsh: not an identifier: -1
#! typeset: not valid in this context: +1
#? 1

## Builtins without flags skip a first --
let -- 1; print $?; let --; pushln -- a; getln x; print $x; times -- | wc -l; getopts -- a o -a; print $o
ulimit -- -c >/dev/null; ulimit -c --; echoti --; echotc --
#> 0
#> a
#> 2
#> a
#! let: not enough arguments
#! ulimit: bad option: --
#! echoti: not enough arguments
#! echotc: not enough arguments
#? 1

## Messages come before the output
exec 2>&1; a=1; alias x=y; hash k=/k
typeset -p a nosuch; alias -m x '['; hash -v k nosuch; ulimit -t -z; printf 'a\n%y'; (read -E x 1x <<<'a b')
#> typeset: no such variable: nosuch
#> typeset a=1
#> alias: bad pattern : [
#> x=y
#> hash: no such command: nosuch
#> k=/k
#> ulimit: bad option: -z
#> printf: %y: invalid directive
#> a
#> zsh: not an identifier: 1x
#> a
#> b
#? 1

## Only the builtins that exist to print fail on a full device
for it in pwd 'alias -L' 'whence echo' umask 'echo a' 'print a' 'printf a'; do $=it >/dev/full; print $?; done
print -u3 a 3>/dev/full; print $?
#> 0
#> 0
#> 0
#> 0
#> 1
#> 1
#> 1
#> 1
#! echo: write error: no space left on device
#! print: write error: no space left on device
#! printf: write error: no space left on device
#! print: write error: no space left on device

## A write error is reported unless the command's own redirection caused it
print a >&-; print $?; { print a } >&-; print $?; { pwd } >/dev/full; print $?; f() { echo a }; f >&-
#> 0
#> 0
#> 0
#! zsh: write error: bad file descriptor
#! zsh: write error: no space left on device
#! f: write error: bad file descriptor
