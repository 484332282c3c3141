POWERLEVEL9K_RIGHT_PROMPT_ELEMENTS=(status background_jobs)
source /usr/share/powerlevel9k/powerlevel9k.zsh-theme
