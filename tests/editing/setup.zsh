# Sourced by the zsh that records keys.tsv. The keymap is $MAP, and Ctrl-^ writes the result to $REPORT.
unsetopt flow_control beep prompt_sp
KEYTIMEOUT=100000
fc -p
for event in ${(ps:\1:)EVENTS}; print -rS -- $event
integer number
for widget in $=WIDGETS; do
  for map in emacs viins vicmd; bindkey -M $map "\e[${number}z" $widget
  (( number++ ))
done
report() { print -rn -- "$LBUFFER‸$RBUFFER" >$REPORT; kill -9 $$ }
zle -N report
for map in emacs viins vicmd; bindkey -M $map '^^' report
bindkey -A $MAP main
path=()
PS1='<ready>'
