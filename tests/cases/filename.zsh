## A tilde starts a word, without quotes
HOME=/h; echo ~ ~/x '~' \~ x~ ~"/x" ~"" ~: ~a@b
#> /h /h/x ~ ~ x~ /h/x /h ~: ~a@b

## The home directory is neither split nor a pattern
HOME='/a *'; printf '<%s>' ~; HOME=; printf '<%s>' ~ ~/x; echo
#> </a *><></x>

## The current and previous directories
mkdir a; cd a; PWD=/other; echo ~+ ~-/x ~+x
#> ‹scratch›/a ‹scratch›/x ~+x

## The directory stack
mkdir a b; pushd -q a; pushd -q ../b; echo ~0 ~1 ~+2 ~-0 ~-2/x; setopt pushdminus; echo ~+0 ~-0 ~2; echo ~3
#> ‹scratch›/b ‹scratch›/a ‹scratch› ‹scratch› ‹scratch›/b/x
#> ‹scratch› ‹scratch›/b ‹scratch›
#! zsh: not enough directory stack entries.
#? 1

## Named directories and parameters
hash -d work.1=/srv; p=/opt/; echo ~work.1/x ~p/x ~'p'
#> /srv/x /opt//x /opt/

## Names that do not exist
relative=x array=(/x); (echo ~relative); (echo ~array); (echo ~100); (echo =nosuch); (echo ~[x]); (echo ==)
#! zsh: no such user or named directory: relative
#! zsh: no such user or named directory: array
#! zsh: no such user or named directory: 100
#! zsh: nosuch not found
#! zsh: no directory expansion: ~[x]
#! zsh: = not found
#? 1

## Without NOMATCH they stay
setopt nonomatch; echo ~nosuch ~9 =nosuch ~[x]
#> ~nosuch ~9 =nosuch ~[x]

## Dynamic names
zsh_directory_name() { [[ $1 = n && $2 != other ]] && reply=(/d/$2) }
second() { reply=(/second) }; zsh_directory_name_functions=(missing second)
v=~[a:b]:~[c]; echo ~[a]/b ~[a]b ~[a/b] ~[other] $v
#> /d/a/b /d/ab /d/a/b /second /d/a:b:/d/c

## An equals sign gives the path of a program
mkdir bin; touch bin/tool; chmod +x bin/tool; path=(~/bin); echo =tool =tool(:t) ="tool" =bin/tool = '=tool'
setopt noequals; echo =tool
#> ‹scratch›/bin/tool tool ‹scratch›/bin/tool bin/tool = =tool
#> =tool

## An assignment is a list with colons
mkdir bin; touch bin/tool; chmod +x bin/tool; path=(~/bin); HOME=/h
a=~:~/x:x~:=tool:\~ b=x=~ c=x':'~; typeset d=~:~; e=(~ x:~); echo $a $b $c $d $e ~:~
#> /h:/h/x:x~:‹scratch›/bin/tool:~ x=~ x:/h /h:/h /h x:/h ~:~

## MAGIC_EQUAL_SUBST
HOME=/h; echo a=~; setopt magicequalsubst; echo a=~ --a=x:~/x a:~ a=b=~ ~/a=~ 'a='~ 'a'=~ a=b=c:~
#> a=~
#> a=/h --a=x:/h/x a:~ a=b=~ /h/a=/h a=~ a=/h a=b=c:/h

## A tilde in a value needs GLOB_SUBST, which SH_FILE_EXPANSION undoes
HOME=/h; v='~/x'; echo $v $~v; setopt shfileexpansion; echo $~v ~/y
#> ~/x /h/x
#> ~/x /h/y

## The name that saves most abbreviates a path
HOME=/home/me; hash -d a=/home/me/a long=/x longername=/home/me/b t=/u
print -D /home/me /home/me/a/b /x/y /home/me/b /home/mex /u/v
#> ~ ~a/b /x/y ~/b /home/mex ~t/v

## A dynamic name abbreviates if it covers more
hash -d s=/static; zsh_directory_name() { [[ $1 = d ]] && reply=(n 4) }; print -D /abc/d /static/d
#> ~[n]/d ~s/d

## An interactive shell remembers a parameter as a name [interactive]
p=/opt/package
print -D $p/x
: ~p
print -D $p/x
#> /opt/package/x
#> ~p/x
