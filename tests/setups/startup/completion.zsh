zmodload zsh/complist
bindkey -M menuselect '^N' down-history
autoload -Uz compinit bashcompinit
compinit -u
bashcompinit
compdef _files mytool
compdef -k _files complete-word '^Xf'
complete -W 'start stop' myservice
zstyle ':completion:*' menu select
zcompile ~/.zcompdump
