print -l 'a 1' 'b 2' > left; print -l 'x 8' 'y 9' > right

## <(…) is a path to read a command's output from
paste <(cut -d' ' -f1 left) <(cut -d' ' -f2 right)
#> a‹09›8
#> b‹09›9

## >(…) is a path to write to a command
{ paste left right | tee >(wc -l) >(cut -c1) >/dev/null } | sort
#> 2
#> a
#> b

## Several >(…) after redirections each get all the output
{ paste left right } > >(wc -l > count) > >(sort -r > sorted); cat count sorted
#> 2
#> b 2‹09›y 9
#> a 1‹09›x 8

## Text may stand around <(…), but =(…) must start its word
for word in --in=<(:)x; [[ $word = --in=/*/<->x ]] && print around; print x=(:)(N) done
#> around
#> done

## <<(…) reads from a process
wc -l <<(cat left right)
#> 4

## =(…) is a regular file that lasts as long as its command
() { [[ -f $1 ]] && cat $1; kept=$1 } =(print inside); [[ -e $kept ]] || print gone
#> inside
#> gone

## =(<<<word) holds the word
v='two words'; cat =(<<<$v)
#> two words

## A subshell keeps the file of a disowned command
(cat =(print late) > out; : > done) &!
until [[ -e done ]]; do sleep 0.05; done; cat out
#> late

## $(<file) expands its name, without globbing
name=left; print -r -- "$(<$name)"; print -r -- "[$(<l*t)]"
#> a 1
#> b 2
#> []
#! zsh: no such file or directory: l*t
