mkdir -p a/b c x/b; ln -s a/b link; touch file; cd -P .; HOME=$PWD
here() { print -r -- ${PWD/#$HOME/\~} }

## cd, home and back
cd a; here; cd; here; cd -; here; print ${OLDPWD/#$HOME/\~}; chdir b; here; cd ''; here; cd -- ..//./b/; here
#> ~/a
#> ~
#> ~/a
#> ~
#> ~/a/b
#> ~/a/b
#> ~/a/b

## Errors
cd no; cd file; cd a b c; cd no/..; cd -x; cd not-there r; cd +1; cd -3; print $?; pwd x; here
#> 1
#> ~
#! cd: no such file or directory: no
#! cd: not a directory: file
#! cd: too many arguments
#! cd: no such file or directory: no/..
#! cd: no such file or directory: -x
#! cd: string not in pwd: not-there
#! cd: no such entry in dir stack
#! cd: no such entry in dir stack
#! pwd: too many arguments

## Symbolic links are kept unless they are chased
cd link; here; [[ $(pwd) == */link && $(pwd -P) == */a/b && $(pwd -r) == */a/b ]] && print both; cd ..; here
cd -P ~/link; here; cd -P ~/link/..; here
setopt chaselinks; cd ~/link; here; cd -L ~/link; here; [[ $(pwd) == */a/b && $(pwd -L) == */link ]] && print both
#> ~/link
#> both
#> ~
#> ~/a/b
#> ~/a
#> ~/a/b
#> ~/link
#> both

## CHASE_DOTS chases only where there is a ..
setopt chasedots; cd link; here; cd ..; here
#> ~/link
#> ~/a

## -s refuses links
cd -s link; cd -s a/b; here
#> ~/a/b
#! cd: not a directory: link

## Replacing part of the path
cd a/b; cd /a/b /x/b; here
#> ~/x/b

## Assigning to $PWD and $OLDPWD does not move the shell
cd a; PWD=/x OLDPWD=/; cd -; here; unset PWD; cd c; print ${(t)PWD}
#> ~
#> scalar-export

## $cdpath comes after the current directory, unless it says where that goes
mkdir b; cdpath=(~/a); cd b; here; cd ~/c; cd b; here; cd ~/c; cd ./b
cd; cdpath=(~/x .); cd b; here
#> ~/b
#> ~/a/b
#> ~/x/b
#! cd: no such file or directory: ./b

## POSIX_CD looks in $cdpath first, prints, and has no stack numbers
mkdir b; setopt posixcd; cdpath=(~/a); cd b; cd -; cd c; here; cd +1
#> ~/a/b
#> ~
#> ~/c
#! cd: no such file or directory: +1
#? 1

## CDABLE_VARS
v=$PWD/a; cd v; setopt cdablevars; cd v/b; here; hash -d n=$HOME/c; cd n; here
#> ~/a/b
#> ~/c
#! cd: no such file or directory: v

## Hooks run unless -q is given
chpwd() { print hook $#; here }; other() { print other }; chpwd_functions=(other missing)
cd a; cd -q ..; pushd c; popd -q; cd no
#> hook 0
#> ~/a
#> other
#> hook 0
#> ~/c
#> other
#! cd: no such file or directory: no
#? 1

## The stack
popd; pushd a; pushd ../c; pushd ../x; dirs; dirs -v; dirs -p
pushd; dirs; pushd +2; dirs; pushd -0; dirs; popd +1; dirs; popd -0; dirs; cd +1; dirs; popd +5; popd a b
[[ $(dirs -l) == $HOME ]] && print full
#> ~/x ~/c ~/a ~
#> 0‹09›~/x
#> 1‹09›~/c
#> 2‹09›~/a
#> 3‹09›~
#> ~/x
#> ~/c
#> ~/a
#> ~
#> ~/c ~/x ~/a ~
#> ~/a ~ ~/c ~/x
#> ~/x ~/a ~ ~/c
#> ~/x ~ ~/c
#> ~/x ~
#> ~
#> full
#! popd: directory stack empty
#! popd: no such entry in dir stack
#! popd: too many arguments

## dirs sets the stack
dirs /no/such ~/a; dirs; popd; print $?; dirs; dirs -c; dirs; dirs -x
#> ~ /no/such ~/a
#> 1
#> ~ ~/a
#> ~
#! popd: no such file or directory: /no/such
#! dirs: bad option: -x
#? 1

## pushd alone
cd a; pushd; dirs; pushd; dirs; setopt pushdtohome; pushd; dirs; pushd -; dirs
#> ~ ~/a
#> ~/a ~
#> ~ ~/a ~
#> ~/a ~ ~/a ~

## AUTO_PUSHD, PUSHD_IGNORE_DUPS, PUSHD_MINUS and $DIRSTACKSIZE
setopt autopushd; cd a; cd ../c; cd ../a; dirs; cd +2; dirs
setopt pushdignoredups; cd ../c; dirs
DIRSTACKSIZE=2; cd ..; dirs
setopt pushdminus; cd -1; dirs
#> ~/a ~/c ~/a ~
#> ~/a ~/a ~/c ~
#> ~/c ~/a ~/a ~
#> ~ ~/c
#> ~/c ~

## An interactive shell says where it went [interactive]
cd a; cd -; pushd c; pushd; popd; cd /c /a; cdpath=(~); cd x; pushd -q ~/a; cd +1
setopt pushdsilent cdsilent; pushd ~/c; cd -
#> ~
#> ~/c ~
#> ~ ~/c
#> ~/c
#> ~/a
#> ~/x
#> ~/x

## Parameters name directories [interactive]
setopt autonamedirs; one=/usr two=relative; hash -d; one=relative; hash -d
unsetopt autonamedirs; three=/usr; : ~three; three=/bin/; hash -d; unset three; hash -d
#> one=/usr
#> three=/bin

## Leaving a directory that was removed
cd c; rmdir ../c; cd ..; here
#> ~

## A restricted shell stays where it is
setopt restricted; cd a; pushd a; print $?
#> 1
#! cd: restricted
#! pushd: restricted

## popd with a number accepts an empty stack
popd +0; print $?; popd -0; print $?; popd +1; popd
#> 0
#> 0
#! popd: no such entry in dir stack
#! popd: directory stack empty
#? 1

## -s minds only the links that remain in the path
cd -s link/../c; here; cd ~/link; mkdir d; cd -s d; here; cd -s ..; here; cd -s ~/link; cd; cd -sP link/..; here
#> ~/c
#> ~/link/d
#> ~/link
#> ~
#! cd: not a directory: ‹scratch›/link
#! cd: not a directory: link/..

## The flags of chdir
chpwd() { print hook }; chdir -qL link; here; chdir -qP .; here; chdir -s ~/link; chdir ~
#> ~/link
#> ~/a/b
#> hook
#! chdir: not a directory: ‹scratch›/link

## pushd alone drops the entry that it cannot enter
dirs /nosuch /usr; pushd; dirs
#> ~ ~ /usr
#! pushd: no such file or directory: /nosuch

## An empty element of $cdpath is announced, and a dot is not [interactive]
cdpath=(''); cd c; cd; cdpath=(.); cd c
#> ~/c
