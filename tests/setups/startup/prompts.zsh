autoload -Uz promptinit vcs_info add-zsh-hook add-zle-hook-widget select-word-style edit-command-line
promptinit
prompt adam2
add-zsh-hook precmd vcs_info
mine() { : }
add-zle-hook-widget line-init mine
select-word-style bash
zle -N edit-command-line
bindkey '^X^E' edit-command-line
