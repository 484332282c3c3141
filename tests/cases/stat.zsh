export TZ=UTC LC_ALL=C
zmodload zsh/stat
printf %12s > file; : > other; chmod 640 file; ln -s file link; touch -t 202003040506.07 file

## One element, by any unique beginning of its name
zstat +size file; zstat +si link; zstat +nl file; zstat +mtime file; zstat +link link; zstat -L +size link; stat +size file
#> 12
#> 12
#> 1
#> 1583298367
#> file
#> 4
#> 12

## Names of files and of elements
zstat +size file other; zstat -N +size file other; zstat -n +size file; zstat -t +size file
zstat file | cut -c1-8; zstat -T file other | wc -l | tr -d ' '; zstat file other | grep :
#> file 12
#> other 0
#> 12
#> 0
#> file 12
#> size 12
#> device ‹20›
#> inode  ‹20›
#> mode   ‹20›
#> nlink  ‹20›
#> uid    ‹20›
#> gid    ‹20›
#> rdev   ‹20›
#> size   ‹20›
#> atime  ‹20›
#> mtime  ‹20›
#> ctime  ‹20›
#> blksize‹20›
#> blocks ‹20›
#> link   ‹20›
#> 31
#> file:
#> other:

## Modes
zstat +mode file; zstat -o +mode file; zstat -s +mode file; zstat -ro +mode file
chmod 4711 other; mkdir dir; chmod 1770 dir; zstat -s +mode other dir
#> 33184
#> 0100640
#> -rw-r-----
#> 0100640 (-rw-r-----)
#> other -rws--x--x
#> dir drwxrwx--T

## Times
zstat -s +mtime file; zstat -r +atime file; zstat -F %Y/%m/%d +mtime file; zstat -F%s.%N +mtime file
TZ=XXX-3; zstat -F %H +mtime file; zstat -g -F %H +mtime file
#> Wed Mar  4  5:06:07 UTC 2020
#> 1583298367 (Wed Mar  4  5:06:07 UTC 2020)
#> 2020/03/04
#> 1583298367.000000000
#> 08
#> 05

## Owners
[[ $(zstat +uid file) = $EUID && $(zstat -s +uid file) = $USERNAME ]]; print $?
#> 0

## Arrays and hashes
zstat -A all file; print $#all $all[8]
zstat -A some -nt +size file other; typeset -p some
zstat -H table -n file; print ${(ok)table}; print $table[name] $table[size]
zstat -l; zstat -l -A names; print $#names
#> 14 12
#> typeset -a some=( file 'size 12' other 'size 0' )
#> atime blksize blocks ctime device gid inode link mode mtime name nlink rdev size uid
#> file 12
#> device inode mode nlink uid gid rdev size atime mtime ctime blksize blocks link
#> 14

## A descriptor
zstat -f 5 +size 5<file
#> 12

## Errors
zstat; zstat +m file; zstat +q file; zstat -z file; zstat -A; zstat -F; zstat -f; zstat -f x; zstat -f 57; zstat -f 0 file
zstat -H table file other; zstat -A list -H table file
zstat +size none file; print $?
zstat -A list +size file none; print $? $+list
#> file 12
#> 1
#> 1 0
#! zstat: no files given
#! zstat: m: ambiguous stat element
#! zstat: q: no such stat element
#! zstat: bad option: -z
#! zstat: missing parameter name
#! zstat: missing time format
#! zstat: missing file descriptor
#! zstat: bad file descriptor
#! zstat: 57: bad file descriptor
#! zstat: no files allowed with -f
#! zstat: only one file allowed with -H
#! zstat: both array and hash requested
#! zstat: none: no such file or directory
#! zstat: none: no such file or directory

## A first -- does not end the options
zstat -- +size file; zstat -- -n +size file
#> 12
#> file 12
