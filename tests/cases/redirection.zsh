# Redirections, here-documents and MULTIOS.

## Files are written, appended to and read
print a >f; print b >>f; cat <f; print c >f; cat 0<f; print -n X 1<>f; cat <>f; : <>new; print *
#> a
#> b
#> c
#> X
#> f new

## Redirections apply from left to right
both() { print out; print -u2 err }; both >f 2>&1; cat f; both 2>&1 >/dev/null | sort | cat -n; unsetopt multios; both 2>&1 >/dev/null | cat -n
#> out
#> err
#>      1‹09›err
#>      2‹09›out
#>      1‹09›err

## Both streams at once
both() { print out; print -u2 err }; both &>a; both >&b; both &>>a; both >>&b; both &>|c; both >&!d; cat a b c d
#> out
#> err
#> out
#> err
#> out
#> err
#> out
#> err
#> out
#> err
#> out
#> err

## A failed redirection skips the command
print a >no/dir; print $?; : <nosuch; print $?; cat <nosuch; print $?; { print no } <nosuch; print $?
x=1 <nosuch; print $? ${x-unset}; print a >&7; print $?; print a >&p; print $?; : 2>/dev/null <nosuch; print a >$empty; mkdir d; : >d
#> 1
#> 1
#> 1
#> 1
#> 1 unset
#> 1
#> 1
#! zsh: no such file or directory: no/dir
#! zsh: no such file or directory: nosuch
#! zsh: no such file or directory: nosuch
#! zsh: no such file or directory: nosuch
#! zsh: no such file or directory: nosuch
#! zsh: 7: bad file descriptor
#! zsh: coprocess: bad file descriptor
#! zsh: no such file or directory: nosuch
#! zsh: no such file or directory:‹20›
#! zsh: is a directory: d
#? 1

## <& needs a number
cat <&word; print $?; : <&word; print never
#> 1
#! zsh: file number expected
#! zsh: file number expected
#? 1

## Descriptors are closed and restored
print a >&-; print $?; { print -u3 b } 3>f; cat f; print -u3 c; n=2; print d >&$n
#> 0
#> b
#! print: bad file number: 3
#! d

## exec keeps its redirections
exec 3>f 4>&1; print a >&3; exec 3>&-; print b >&3; exec >g; print c; exec >&4; cat f g; exec 5<nosuch; print $?
#> a
#> c
#> 1
#! zsh: 3: bad file descriptor
#! zsh: no such file or directory: nosuch

## NO_CLOBBER protects files
print old >f; : >empty; setopt noclobber; print a >f; print a >>g; print a >/dev/null; print b >|f; print c >>|g; print d >!f; cat f g
print e >empty; setopt clobberempty appendcreate; print e >empty; print f >>h; cat empty h
#> d
#> c
#> e
#> f
#! zsh: file exists: f
#! zsh: no such file or directory: g
#! zsh: file exists: empty

## {name} gets a descriptor of 10 or more
exec {fd}>f; (( fd >= 10 )) && print high; print a >&$fd; print -u $fd b; exec {fd}>&-; cat f; : {in}<f; read -u $in x; print $x
#> high
#> a
#> b
#> a

## Errors of {name}
: {none}>&-; print $?; readonly r=1; : {r}>f; : {r}>&-; print $?
exec {fd}>f; setopt noclobber; { : {fd}>g } 2>/dev/null; print $?
#> 1
#> 1
#> 1
#! zsh: parameter none does not contain a file descriptor
#! zsh: can't allocate file descriptor to readonly parameter r
#! zsh: can't close file descriptor from readonly parameter r

## Here-documents expand unless the delimiter is quoted
x=1; cat <<END; cat <<'END'; cat <<-END
$x $(print a) \$x "q" ~ *
END
$x
END
		tabs $x
	END
#> 1 a $x "q" ~ *
#> $x
#> tabs 1

## A here-string is one word with a newline
a=(1 2); cat <<<$a; cat <<<*; wc -c <<<''; read x y <<<'p q'; print $y; cat 3<<<three <&3
#> 1 2
#> *
#> 1
#> q
#> three

## MULTIOS writes to every target
print a >f >g; cat f g; print b >f | cat; cat f; print c >{h,i}; cat h i; print d >>[hi]; cat i; { print e } >&1 >f; cat f
#> a
#> a
#> b
#> b
#> c
#> c
#> c
#> d
#> e
#> e

## MULTIOS reads every source in turn
print 1 >f; print 2 >g; cat <f <g; print 0 | cat <f; cat <[fg] <<<3
#> 1
#> 2
#> 0
#> 1
#> 3
#> 1
#> 2

## Without MULTIOS the last target wins, and words are not globbed
unsetopt multios; print a >f >g; wc -c <f; cat g; print b >*; cat <f <\*
#> 0
#> a
#> b

## One descriptor cannot be both read and written
: >f; : 3<f 3>g; print never
#! zsh: file mode mismatch on fd 3
#? 1

## Redirections alone run NULLCMD
print a >f; READNULLCMD=cat; <f; <f >g; cat g; NULLCMD=rev; <<<abc; setopt shnullcmd; <f; >g; wc -c <g
setopt cshnullcmd; (>g); unsetopt shnullcmd cshnullcmd; unset NULLCMD; >g; print never
#> a
#> a
#> cba
#> 0
#! zsh: redirection with no command
#! zsh: redirection with no command
#? 1

## Compound commands and function definitions take redirections
for i in 1 2; do print $i; done >f; while read x; do print got $x; done <f; (print sub) >>f; g() { print $1 } >>$file
file=f; g call; () { print anonymous } >>f; cat f
#> got 1
#> got 2
#> 1
#> 2
#> sub
#> call
#> anonymous

## A write error is reported
[[ -w /dev/full ]] && { print a >/dev/full } 2>/dev/null && print written
#? 1

## A descriptor that is copied onto itself after two targets does not block
/bin/true >a >b 1>&1; print $?
#> 0

## Writing to a closed standard output warns unless the command closed it
print a >&-; { print b } >&-; print $?; f() { pwd }; f >&-
#> 0
#! zsh: write error: bad file descriptor
#! f: write error: bad file descriptor

## A fork that redirected standard error loses the message of a failed redirection
cat 2>log <missing; print $? "<$(<log)>"; : 2>log <missing; cat <missing 2>log
#> 1 <>
#! zsh: no such file or directory: missing
#! zsh: no such file or directory: missing
#? 1

## A precommand modifier is no command for a redirection
noglob >f; print no
#! zsh: redirection with no command
#? 1

## NO_CLOBBER says that a directory exists
setopt noclobber; : >.
#! zsh: file exists: .
#? 1

## A read-only name is refused before the file is made
readonly a; exec {a}>f; print f(N)
#>
#! zsh: can't allocate file descriptor to readonly parameter a

## A copy of a multio does not keep a stage alive
{ exec 3>&1; print a } >f | cat; cat f
#> a
#> a

## A sourced file takes a descriptor
print 'exec {a}>f; print $a' >s; . ./s
#> 11

## The redirections of a definition and of its call form a multio
f() { print a } >x; f >y; cat x y; f | cat
#> a
#> a
#> a

## A directory cannot be read by substitution
mkdir d; x=$(<d); print $?
#> 1
#! zsh: error when reading d: is a directory

## A broken substitution in a here-document is a syntax error
eval $'if false; then cat <<E\n`a\nE\nfi'; eval $'cat <<E\n$(fi)\nE\n:'; eval $'cat <<E\n${a\nE\nprint $?'
#> 1
#! zsh: parse error
#! zsh: parse error near `fi'
#! zsh: parse error
#! zsh: bad substitution

## An error after an unfinished multio on standard error does not kill the shell
eval ': 2>a 2>b <&x'; print $?
#> 1

## ! overrides NO_CLOBBER as | does
setopt noclobber; both() { print out; print -u2 err }
both >>a; both >>!a; both &>!a; both &>>b; both &>>!b; both >>&!c; both >>&!c; cat a b c
#> out
#> err
#> out
#> err
#> out
#> err
#> out
#> err
#! zsh: no such file or directory: a
#! err
#! zsh: no such file or directory: b
