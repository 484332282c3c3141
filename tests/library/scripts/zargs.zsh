autoload -Uz zargs
touch f{1..5} 'g h'
zargs -- f* -- print -r
zargs -n 3 -- * -- print -r --
zargs -l 2 -t -- f* -- echo
zargs -I '{}' -- a 'b c' -- print -r '<{}>'
zargs -r -- -- print never; print $?
zargs -eEND a b END print words
zargs -P 2 -n 2 -- 1 2 3 -- true; print $?
zargs -- x -- false; print $?
