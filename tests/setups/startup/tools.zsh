autoload -Uz compinit
compinit -u
source /usr/share/doc/fzf/examples/key-bindings.zsh
source /usr/share/doc/fzf/examples/completion.zsh
eval "$(/usr/bin/zoxide init zsh)"
eval "$(/usr/bin/direnv hook zsh)"
