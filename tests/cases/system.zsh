zmodload zsh/system zsh/zselect; print -n hello >f

## syserror
syserror 2; syserror -p 'x: ' EACCES; syserror NO; print $?; syserror -e v -p a 1; print $v; syserror 1 2
#> 2
#> aOperation not permitted
#! No such file or directory
#! x: Permission denied
#! syserror: too many arguments
#? 1

## sysopen refuses bad arguments
sysopen f; sysopen -u 3; sysopen -u 3 no; sysopen -u 1x f; sysopen -o bad -u 3 f 2>&1 | grep .; sysopen -m 9 -u 3 f
sysopen -w -u fd no; sysopen -a -u fd no; sysopen -w -o excl -u fd f; print $? *
#> sysopen: unsupported option: bad
#> 1 f
#! sysopen: file descriptor not specified
#! sysopen: not enough arguments
#! sysopen: can't open file no: no such file or directory
#! sysopen: not an identifier: 1x
#! sysopen: invalid mode 9
#! sysopen: can't open file no: no such file or directory
#! sysopen: can't open file no: no such file or directory
#! sysopen: can't open file f: file exists

## sysopen opens with the flags that it is given
sysopen -w -o O_CREAT,excl -m 600 -u fd new; print -u $fd one; print ${(t)fd} new(f600); exec {fd}>&-
sysopen -a -u 4 new; print two >&4; sysopen -u 5 new; cat <&5
sysopen -rw -o trunc -u 6 new; print new(L0); ln -s f link; sysopen -o nofollow -u 7 link 2>/dev/null
#> integer new
#> one
#> two
#> new
#? 1

## A descriptor with cloexec is the script's, and no program's
sysopen -r -o cloexec -u fd f; sh -c "test -e /dev/fd/$fd"; print $?; cat <&$fd; exec {fd}<&-; print $?
#> 1
#> hello0

## syswrite
syswrite -c n hello; print " $n"; syswrite -o x a; syswrite -o 8 a; print $?; syswrite; syswrite a b; syswrite -c 1x a
#> hello 5
#> 2
#! syswrite: integer expected: x
#! syswrite: not enough arguments
#! syswrite: too many arguments
#! syswrite: not an identifier: 1x
#? 1

## sysread
sysread -s 2 -c n v <f; print $v $n; sysread <f; print $REPLY; sysread -c n v </dev/null; print $? $n "[$v]"
sysread -c n -i 8; print $? $n; sysread -s x; sysread 1x; sysread a b; sysread -s 0 <f
#> he 2
#> hello
#> 5 0 []
#> 2 -1
#! sysread: integer expected: x
#! sysread: not an identifier: 1x
#! sysread: too many arguments
#? 5

## sysread copies
sysread -o 1 v <f; print " $? [$v]"; sysread -o 8 -c n v <f; print $? $v $n
#> hello 0 []
#> 3 hello 5

## sysread times out
mkfifo p; exec 3<>p; sysread -t 0 -i 3; print $?; sysread -t 0.05 -i 3; print $?; print a >&3; sysread -t 5 -i 3; print -n $REPLY
#> 4
#> 4
#> a

## sysseek and systell
{ sysseek 1+1; print $((systell(0))); sysseek -w current 1; sysread v; print $v; sysseek -w end -1; sysread v; print $v
sysseek -w foo 1; sysseek -u 8 1; print $?; sysseek -- -5; print $? $((systell(8))) } <f
print $((systell(-1)))
#> 2
#> lo
#> o
#> 2
#> 2 -1
#! sysseek: unknown argument to -w: foo
#! zsh: file descriptor out of range
#? 1

## zsystem refuses bad arguments
zsystem; zsystem x; zsystem supports; print $?; zsystem supports flock; print $?; zsystem supports x; print $?
zsystem supports a b; for a in '' no '-r no' '-x f' 'f g' '-u 5' -t -f -i '-i 0 f' '-t 1e20 f'; zsystem flock $=a
#> 255
#> 0
#> 1
#! zsystem: not enough arguments
#! zsystem: unknown subcommand: x
#! zsystem: supports: not enough arguments
#! zsystem: supports: too many arguments
#! zsystem: flock: not enough arguments
#! zsystem: failed to open no for writing: no such file or directory
#! zsystem: failed to open no for writing: no such file or directory
#! zsystem: flock: unknown option: x
#! zsystem: flock: too many arguments
#! zsystem: flock: file descriptor 5 not in use for locking
#! zsystem: flock: option t requires a numeric timeout
#! zsystem: flock: option f requires a variable name
#! zsystem: flock: option i requires a numeric retry interval
#! zsystem: flock: invalid interval value: '0'
#! zsystem: flock: invalid timeout value: '1e20'
#? 1

## A lock keeps other processes out until it is released
zsystem flock -f fd f; print $?; (zsystem flock -t 0 f 2>/dev/null; print $?; zsystem flock -t 0.05 -i 0.01 f; print $?)
zsystem flock -u fd; (zsystem flock -t 0 f; print $?); zsystem flock -u fd 2>/dev/null; print $?
zsystem flock -r -f fd f; (zsystem flock -r -t 0 f; print $?); exec {fd}<&-; (zsystem flock -t 0 f; print $?)
#> 0
#> 1
#> 2
#> 0
#> 1
#> 0
#> 0

## A lock is waited for
mkfifo p; (zsystem flock f; print >p; zselect -t 10; print first) & read <p; zsystem flock f; print second
#> first
#> second

## zselect says which descriptors are ready
exec 3<f; zselect -t 0 -r 3 -w 1; print -r -- $reply; zselect -t0 -A h -r 3 -w 3 1; print ${(kv)h}
zselect -a list -w3 1; print -r -- $list; zselect -t 1; print $?; mkfifo p; exec 4<>p; zselect -t 1 4; print $? $list
#> -r 3 -w 1
#> 3 rw 1 w
#> -w 1 3
#> 1
#> 1 -w 1 3

## zselect refuses bad arguments
for a in x '-t x' -t -a '-a 1x' '-t0 8' '-t 1x' '-t0 -x' '-t0 1x'; zselect $=a
#! zselect: expecting file descriptor: x
#! zselect: number expected after -t
#! zselect: argument expected after -t
#! zselect: argument expected after -a
#! zselect: invalid array name: 1x
#! zselect: error on select: bad file descriptor
#! zselect: garbage after -t argument: x
#! zselect: expecting file descriptor: x
#! zselect: garbage after file descriptor: x
#? 1
