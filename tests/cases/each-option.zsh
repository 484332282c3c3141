# `contrast` runs code with an option on and then off, each in an empty directory, and fails if that makes no difference.
contrast() {
  local -a said
  local sense
  for sense in '' no; do
    said+=("$(mkdir run; cd run; HOME=$PWD; { setopt $sense$1; eval $2 } 2>&1)")
    rm -rf run
  done
  print -r -- "$1: ${said[1]//$'\n'/; } | ${said[2]//$'\n'/; }"
  [[ $said[1] != $said[2] ]] || print -u2 "$1 has no effect"
}

## Changing directories
contrast autocd 'mkdir d; d; print $PWD:t'
contrast autopushd 'cd /; print $#dirstack'
contrast cdablevars 'v=/usr; cd v; print $PWD:t'
contrast cdsilent 'setopt posixcd; cdpath=(/); cd usr'
contrast chasedots 'mkdir -p a/b; ln -s a/b l; cd l/..; print $PWD:t'
contrast chaselinks 'mkdir a; ln -s a l; cd l; print $PWD:t'
contrast posixcd 'mkdir usr; cdpath=(/); cd usr; print -P %~'
contrast pushdignoredups 'pushd /; pushd /usr; pushd /; dirs'
contrast pushdminus 'pushd /; pushd /usr; pushd /dev; pushd +1; dirs'
contrast pushdtohome 'cd /; pushd /usr; pushd; dirs'
#> autocd: d | (eval):1: command not found: d; run
#> autopushd: 1 | 0
#> cdablevars: usr | (eval):cd:1: no such file or directory: v; run
#> cdsilent:  | /usr
#> chasedots: a | run
#> chaselinks: a | l
#> posixcd: /usr; /usr | ~/usr
#> pushdignoredups: / /usr ~ | / /usr / ~
#> pushdminus: / ~ /dev /usr | /usr / ~ /dev
#> pushdtohome: ~ /usr / | / /usr

## Globbing
contrast badpattern 'print a['
contrast bareglobqual 'touch a; print a(.)'
contrast caseglob 'touch a; print A*'
contrast casepaths 'unsetopt caseglob; mkdir d; touch d/a; print D/A*'
contrast cshnullglob 'touch a; print a* b*'
contrast extendedglob 'touch a b; print ^a'
contrast glob 'touch a; print *'
contrast globassign 'touch a; x=*; print -r $x'
contrast globdots 'touch a .b; print *'
contrast globstarshort 'mkdir d; touch d/a.c; print **.c'
contrast globsubst 'touch a; x="*"; print $x'
contrast kshglob '[[ aa = +(a) ]]; print $?'
contrast markdirs 'mkdir d; print *'
contrast nomatch 'print a*'
contrast nullglob 'print a* b'
contrast numericglobsort 'touch 10 9; print *'
contrast shglob 'x="(a|b)"; [[ a = $~x ]]; print $?'
#> badpattern: (eval):1: bad pattern: a[ | a[
#> bareglobqual: a | (eval):1: no matches found: a(.)
#> caseglob: (eval):1: no matches found: A* | a
#> casepaths: (eval):1: no matches found: D/A* | d/a
#> cshnullglob: a | (eval):1: no matches found: b*
#> extendedglob: b | ^a
#> glob: a | *
#> globassign: a | *
#> globdots: .b a | a
#> globstarshort: d/a.c | (eval):1: no matches found: **.c
#> globsubst: contrast:4: no matches found: touch a; x="*"; print $x | *
#> kshglob: 0 | 1
#> markdirs: d/ | d
#> nomatch: (eval):1: no matches found: a* | a*
#> nullglob: b | (eval):1: no matches found: a*
#> numericglobsort: 9 10 | 10 9
#> shglob: 1 | 0

## Expansion
contrast braceccl 'print {ba}'
contrast casematch '[[ a =~ A ]]; print $?'
contrast equals 'hash a=/b; print =a'
contrast histsubstpattern 'x=abc; print ${x:s/b?/-/}'
contrast ignorebraces 'print {a,b}'
contrast ignoreclosebraces 'print }'
contrast magicequalsubst 'HOME=/h; print a=~'
contrast multibyte 'x=é; print $#x'
contrast rcexpandparam 'a=(1 2); print x$a'
contrast rcquotes "print 'a''b'"
contrast shfileexpansion 'x=+; cd /; print ~$x'
contrast shwordsplit 'x="a b"; print -l $x'
contrast unset 'print a$x'
#> braceccl: a b | {ba}
#> casematch: 1 | 0
#> equals: (eval):1: a not found | =a
#> histsubstpattern: a- | abc
#> ignorebraces: {a,b} | a b
#> ignoreclosebraces: } | (eval):1: parse error near `}'
#> magicequalsubst: a=/h | a=~
#> multibyte: 1 | 2
#> rcexpandparam: x1 x2 | x1 2
#> rcquotes: a'b | ab
#> shfileexpansion: ~+ | /
#> shwordsplit: a; b | a b
#> unset: a | (eval):1: x: parameter not set

## Arithmetic
contrast cbases 'print $(([#16] 255))'
contrast cprecedences 'print $((1 << 2 + 1))'
contrast forcefloat 'print $((1 / 2))'
contrast octalzeroes 'print $((010))'
#> cbases: 0xFF | 16#FF
#> cprecedences: 8 | 5
#> forcefloat: 0.5 | 0
#> octalzeroes: 8 | 10

## Parameters
contrast allexport 'x=1; printenv x'
contrast bashrematch '[[ ab =~ (b) ]]; print $BASH_REMATCH'
contrast globalexport '() { typeset -x x=1 }; print $x'
contrast ksharrays 'a=(1 2); print ${a[1]}'
contrast kshtypeset 'builtin typeset x=$(print a b); print $x'
contrast kshzerosubscript 'a=(1 2); print $a[0]'
contrast posixidentifiers '(( n = 1 )); print ${(t)n}'
contrast typesetsilent 'x=1; typeset -g x; () { local y=2; local y }'
contrast typesettounset 'typeset x; print ${+x}'
contrast warncreateglobal '() { x=1 }'
contrast warnnestedvar 'x=; () { x=1 }'
#> allexport: 1 |‹20›
#> bashrematch: b b |‹20›
#> globalexport: 1 |‹20›
#> ksharrays: 2 | 1
#> kshtypeset: a b | a
#> kshzerosubscript: 1 |‹20›
#> posixidentifiers: scalar | integer
#> typesetsilent:  | y=2
#> typesettounset: 0 | 1
#> warncreateglobal: (anon): scalar parameter x created globally in function (anon) |‹20›
#> warnnestedvar: (anon): scalar parameter x set in enclosing scope in function (anon) |‹20›

## Input and output
contrast appendcreate 'unsetopt clobber; : >>a; print $?'
contrast bsdecho 'echo "a\tb"'
contrast clobber 'touch a; : >a; print $?'
contrast clobberempty 'unsetopt clobber; touch a; : >a; print $?'
contrast cshnullcmd 'NULLCMD=true; >a; print $?'
contrast multios 'print x >a >b; cat a'
contrast printeightbit $'LC_ALL=C; print -r ${(V):-\xe9} | od -An -c'
contrast shnullcmd 'NULLCMD=false; >a; print $?'
#> appendcreate: 0 | (eval):1: no such file or directory: a; 1
#> bsdecho: a\tb | a‹09›b
#> clobber: 0 | (eval):1: file exists: a; 1
#> clobberempty: 0 | (eval):1: file exists: a; 1
#> cshnullcmd: (eval):1: redirection with no command | 0
#> multios: x |‹20›
#> printeightbit:  351  \n |    \   M   -   i  \n
#> shnullcmd: 0 | 1

## Finding commands
contrast aliases 'alias a="print b"; eval a'
contrast aliasfuncdef 'alias a=b; eval "a() { : }"; print ${+functions[b]}'
contrast hashcmds 'unsetopt hashlistall; hash -r; ls; print ${+commands[ls]}'
contrast hashdirs 'unsetopt hashlistall; touch a b; chmod +x a b; path=($PWD); a; print ${(ko)commands}'
contrast hashexecutablesonly 'touch a; path=($PWD); print ${(k)commands}'
contrast hashlistall 'touch a; path=($PWD); print ${(k)commands}'
contrast kshautoload 'print "print loaded; f() { print ran }" >f; fpath=(.); autoload f; f'
contrast pathdirs 'mkdir -p b/d; print "echo found" >b/d/x; chmod +x b/d/x; path+=($PWD/b); d/x'
contrast posixaliases 'alias fi="print a"; eval fi'
contrast posixbuiltins 'x=1 :; print $x'
contrast restricted 'cd /'
#> aliases: b | (eval):1: command not found: a
#> aliasfuncdef: 1 | (eval):1: defining function based on alias `a'; (eval):1: parse error near `()'; 0
#> hashcmds: 1 | 0
#> hashdirs: a b | a
#> hashexecutablesonly:  | a
#> hashlistall: a |‹20›
#> kshautoload: loaded; ran | loaded
#> pathdirs: found | (eval):1: no such file or directory: d/x
#> posixaliases: (eval):1: parse error near `fi' | a
#> posixbuiltins: 1 |‹20›
#> restricted: (eval):cd:1: restricted |‹20›

## Syntax
contrast cshjunkieloops 'for i in 1; print a; end'
contrast cshjunkiequotes $'print "a\nb"'
contrast multifuncdef 'a b () { : }; print $?'
contrast posixstrings "print \$'a\\0b' | wc -c"
contrast shortloops 'for i in 1; print a'
contrast shortrepeat 'unsetopt shortloops; eval "repeat 1 print a"'
#> cshjunkieloops: a | (eval):1: parse error near `end'
#> cshjunkiequotes: (eval):1: unmatched " | a; b
#> multifuncdef: 0 | (eval):1: parse error near `()'
#> posixstrings: 2 | 4
#> shortloops: a | (eval):1: parse error near `print'
#> shortrepeat: a | (eval):1: parse error near `print'

## Functions, traps and errors
contrast debugbeforecmd 'trap "print t" DEBUG; print a'
contrast errexit 'false; print on'
contrast errreturn '() { false; print on } || :'
contrast evallineno $'\n\nprint $LINENO'
contrast exec 'print a'
contrast functionargzero 'f() { print $0 }; f'
contrast localloops 'f() { break }; for i in 1 2; { print $i; f }'
contrast localoptions '() { setopt cbases }; print $options[cbases]'
contrast localpatterns '() { disable -p "*" }; disable -p'
contrast localtraps '() { trap : USR1 }; trap'
contrast pipefail 'false | true; print $?'
contrast posixargzero 'f() { print $0 }; f'
contrast posixtraps '() { trap "print t" EXIT }; print a'
#> debugbeforecmd: t; a | t; a; t; t; t
#> errexit:  | on
#> errreturn:  | on
#> evallineno: 3 | 4
#> exec: a |‹20›
#> functionargzero: f | contrast
#> localloops: 1; (eval):1: `break' active at end of function scope; 2; (eval):1: `break' active at end of function scope | 1
#> localoptions: off | on
#> localpatterns:  | '*'
#> localtraps:  | trap -- : USR1
#> pipefail: 1 | 0
#> posixargzero: zsh | f
#> posixtraps: a; t | t; a

## Prompts, listings and traces
contrast kshoptionprint 'setopt | grep -c off'
contrast promptbang 'print ${(%%):-!}'
contrast promptpercent 'print ${(%%):-%%}'
contrast promptsubst 'x=1 y=\$x; print ${(%%)y}'
contrast shoptionletters 'set -f; print $options[glob]'
contrast sourcetrace 'print : >s; . ./s; print -u2 end'
contrast sunkeyboardhack 'print $KEYBOARD_HACK'
contrast verbose 'print : >s; . ./s'
contrast xtrace ':'
#> kshoptionprint: 181 | 0
#> promptbang: 0 | !
#> promptpercent: % | %%
#> promptsubst: 1 | $x
#> shoptionletters: off | on
#> sourcetrace: +./s:1> <sourcetrace>; end | end
#> sunkeyboardhack: ` |‹20›
#> verbose: : |‹20›
#> xtrace: +contrast:4> eval :; +(eval):1> : |‹20›
