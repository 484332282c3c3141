self=(/proc/$$/exe(:A)); [[ $ZSH_PATCHLEVEL = zstep* ]] && self+=(run)

## A directory is an empty file, unless it is searched for
mkdir d; false; . /; print $?; source ./d; print $?; source d; print $?
#> 0
#> 0
#> 127
#! source: no such file or directory: d

## A file without commands succeeds
print '# nothing\n' >f; false; . ./f; print $?; print 'false\n# nothing' >f; . ./f; print $?
#> 0
#> 1

## PATH_DIRS also searches for a relative path that starts with a dot
mkdir -p a/b; print 'print in $0' >a/b/f; path=($PWD/a); . ./b/f; setopt pathdirs; . ./b/f
#> in ./b/f
#! .: no such file or directory: ./b/f

## At the top of a script, messages start with $0, which . has already changed
print -l '. ./missing' 'f() { . ./missing }; f' 'unsetopt functionargzero; . ./missing' '0=other; nosuch' >s; $self -f s
#! ./missing:.:1: no such file or directory: ./missing
#! f:.: no such file or directory: ./missing
#! s:.:3: no such file or directory: ./missing
#! other:4: command not found: nosuch
#? 127
