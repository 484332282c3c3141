zmodload zsh/files; PATH=/nowhere; print one >f; print two >g

## Each builtin has two names, which can be loaded apart
zmodload -u zsh/files; zmodload -F zsh/files b:zf_mv; zf_mv f h; print *; whence -w mv zf_mv zf_rm
zmodload -m -F zsh/files 'b:zf_*'; zf_rm h no; zf_sync; print $? *
#> g h
#> mv: none
#> zf_mv: builtin
#> zf_rm: none
#> 0 g
#! zf_rm: no: no such file or directory

## mkdir
mkdir; mkdir a a; mkdir -p a/b/c/ f; mkdir -m 9 x; mkdir -pm 700 x/y; mkdir n/n; mkdir -p f/x; mkdir -m 777 w; mkdir ''
print **/*(/f755) / **/*(/f700) / *(/f777)
#> a a/b a/b/c / x x/y / w
#! mkdir: not enough arguments
#! mkdir: cannot make directory `a': file exists
#! mkdir: cannot make directory `f': file exists
#! mkdir: invalid mode `9'
#! mkdir: cannot make directory `n/n': no such file or directory
#! mkdir: cannot make directory `f': file exists
#! mkdir: cannot make directory `': no such file or directory

## rmdir
mkdir -p a/b c; rmdir; rmdir a no f c; print $? *
#> 1 a f g
#! rmdir: not enough arguments
#! rmdir: cannot remove directory `a': directory not empty
#! rmdir: cannot remove directory `no': no such file or directory
#! rmdir: cannot remove directory `f': not a directory

## rm
mkdir -p a/b; rm; rm -f; rm a; rm no f; print $?; rm -f no a; print $?; rm -x; rm -r ''; print *
: >a/b/.c; ln -s ../g a/link; rm -R a; print $? *
#> 1
#> 0
#> a g
#> 0 g
#! rm: not enough arguments
#! rm: not enough arguments
#! rm: a: is a directory
#! rm: no: no such file or directory
#! rm: bad option: -x
#! rm: : no such file or directory

## rm -r does not follow links
mkdir a b; : >b/kept; ln -s ../b a/link; ln -s b top; rm -r a top; print **/*
#> b b/kept f g

## rm -i asks
mkdir -p x/y; rm -i f g <<<$'n\nyes'; rm -ri x <<<$'y\nn'; rm -i f </dev/null; print $? **/*; rm -fi f; print *
#> 0 f x
#> x
#! rm: remove `f'? rm: remove `g'? rm: remove `x/y'? rm: remove `x'? rm: remove `f'? ‹no newline›

## -s refuses a link on the way
mkdir a; : >a/b; ln -s a link; rm -s link/b; chmod -s 600 link/b; print a/*(f644); rm -s $PWD/a/b; print a/*(N)
#> a/b
#>
#! rm: link/b: not a directory
#! chmod: link/b: not a directory

## mv
mkdir d e; mv f; mv no h; mv f g no; mv f no/x; mv d f; mv f f; mv f g d; print **/*; mv d/f d/g; print $(<d/g)
mkdir e/d; mv d e; mv e/ d; print **/*
#> d d/f d/g e
#> one
#> d d/g e e/d
#! mv: not enough arguments
#! mv: `no': no such file or directory
#! mv: last of many arguments must be a directory
#! mv: `no/x': no such file or directory
#! mv: `d': not a directory
#! mv: e/d: cannot overwrite directory
#! mv: d/: cannot overwrite directory

## mv -i asks
mv -i f g <<<n; print $? *; mv -i f g <<<y; print * $(<g)
#> 0 f g
#> g one
#! mv: replace `g'? mv: replace `g'? ‹no newline›

## ln
mkdir d; ln f g; ln d q; ln no q; ln f h; ln -f f g; print $(<g) *(l3); ln f g d; print d/*; ln -s x y z
ln -i f g <<<n; ln -s d/new; print *(@)
#> one f g h
#> d/f d/g
#> new
#! ln: `f': file exists
#! ln: d: is a directory
#! ln: no: no such file or directory
#! ln: last of many arguments must be a directory
#! ln: replace `g'? ‹no newline›

## ln and a link to a directory
mkdir d; ln -s d link; ln -s f link; print d/*(@); ln -sn f link; ln -sh x y link; ln -sfn f link; print $(<link)
#> d/f
#> one
#! ln: link: file exists
#! ln: link: not a directory

## chmod
mkdir -p a/b; : >a/b/c; chmod 9 f; chmod u+x f; chmod 600; chmod 600 no f; print $?; chmod -R 700 a; print **/*(f700) *(f600)
#> 1
#> a a/b a/b/c f
#! chmod: invalid mode `9'
#! chmod: invalid mode `u+x'
#! chmod: not enough arguments
#! chmod: no: no such file or directory

## chown and chgrp
chown no-such-user f; chown :no-such-group f; chgrp no-such-group f; chown 99999: f; chown : f; chown $UID no
for owner in $UID $UID:: $UID:$GID $UID.$GID :$GID; chown $owner f || print failed
ln -s no link; chgrp $GID link; chgrp -h $GID link; print $?; sync x
#> 0
#! chown: no-such-user: no such user
#! chown: no-such-group: no such group
#! chgrp: no-such-group: no such group
#! chown: 99999: no such user
#! chown: : no such group
#! chown: no: no such file or directory
#! chgrp: link: no such file or directory
#! sync: too many arguments
#? 1
