autoload -Uz regexp-replace
v='one 22 three 4444'; regexp-replace v '[0-9]+' '<$MATCH:$#MATCH>'; print -r $? $v
v='key=value'; regexp-replace v '^([a-z]+)=(.*)$' '$match[2]=${(U)match[1]}'; print -r $? $v
v=plain; regexp-replace v x y; print -r $? $v
