ulimit -Sn 200; ulimit -St 1000

## An amount belongs to the last letter of the word before it
ulimit -nt 900; ulimit -t; ulimit -t -n 100; ulimit -n; ulimit -c ''; ulimit -c; ulimit -t 900 -n -n; ulimit -t +5
#> 200
#> 900
#> 900
#> 100
#> 0
#> -n: file descriptors                100
#! ulimit: invalid number: +5
#? 1

## -a stands alone
ulimit -a -n; ulimit -n -a; ulimit -a 5; print $?
#> 1
#! ulimit: no limits allowed with -a
#! ulimit: no limits allowed with -a
#! ulimit: no arguments allowed after -a

## The number of -N is taken modulo 32 for showing, but not for setting
ulimit -N 39; [[ $(ulimit -N 99) = $(ulimit -s) ]]; print $?; ulimit -N 99 5; ulimit -N 20; print $?
#> 200
#> 0
#> 1
#! ulimit: can't read limit: invalid argument
#! ulimit: can't read limit: invalid argument

## A hard limit alone applies only to children
ulimit -Hn 150; ulimit -Hn; sh -c 'ulimit -Hn'; grep -c 'open files *200 ' /proc/$$/limits
#> 150
#> 150
#> 1

## The letters of ulimit that Linux lacks, and those of priorities and processes
ulimit -b; ulimit -k; ulimit -p; ulimit -T; ulimit -w; ulimit -e 0; ulimit -e; [[ $(ulimit -u) = (<->|unlimited) ]]; print $?
#> 0
#> 0
#! ulimit: bad option: -b
#! ulimit: bad option: -k
#! ulimit: bad option: -p
#! ulimit: bad option: -T
#! ulimit: bad option: -w

## limit goes on after a limit that it cannot set, but not after a bad word
limit -h cputime 1000; limit cputime 2000 descriptors 50; print $?; limit descriptors
limit descriptors x cputime 5; limit cputime; limit cputime 1:2:3 7x; limit 0
#> 1
#> descriptors     50
#> cputime         0:16:40
#> descriptors     50
#> cputime         0:01:02
#! limit: limit exceeds hard limit
#! limit: limit must be a number

## The clauses of a symbolic umask
umask ,u+r; umask u+r,; umask ''; umask g-r,o=; umask
#> 067
#! umask: bad symbolic mode operator: ,
#! umask: bad umask
#! umask: bad umask

## limit -s does not apply a hard limit to the shell, and unlimit stops at a bad name
limit -hs descriptors 100; grep -c 'open files *200 ' /proc/$$/limits; unlimit descriptors nosuch cputime; limit descriptors; limit cputime
#> 1
#> descriptors     100
#> cputime         0:16:40
#! unlimit: no such resource: nosuch
