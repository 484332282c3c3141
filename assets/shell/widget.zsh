# What `zstep init zsh` adds to state.zsh. This file has no single quotes either.

# A redirection on a definition is expanded before the function is entered, so it can note the "$@" of the caller.
# zsh parses the inside of <(…) at each call, under the aliases of that moment: hence the backslashes.
builtin typeset -gAH __zstep_caller
zstep() {
  case ${1-} in
    (run|init|learn) builtin command @PROGRAM@ "$@" 9<&- || builtin return ;;
    (*) builtin command @PROGRAM@ --state-from 9 "$@" 9< <(\__zstep_caller_state 2>/dev/null) || builtin return ;;
  esac
} 9<"/dev/null${${__zstep_caller[words]::=$? $# ${(j: :)${(@qqqq)@}}}:+}"

__zstep_caller_state() {
  builtin set -- "${(@Q)${(@z)${__zstep_caller[words]}}}"
  __zstep_state "$1" "${@:3:$2}"
}

# The positional parameters of the shell are hidden in a widget, but not in its EXIT trap.
zstep-line() {
  builtin set -- "$?"
  builtin setopt local_options no_posix_traps
  builtin trap "\\__zstep_trap \\$1 \"\$@\"" EXIT
}

# A trap cannot change the line, so it calls a second widget. zsh 5.9 crashes if no function stands between the two.
__zstep_trap() {
  builtin zle .zstep-open -- "$@" || builtin true
}

__zstep_widget() {
  __zstep_open 9< <(\__zstep_state "$@" 2>/dev/null)
}

__zstep_open() {
  builtin emulate -L zsh +o aliases +o multios -o multibyte +o xtrace +o verbose
  builtin local __zstep_answer __zstep_before __zstep_after __zstep_status=0 __zstep_mark=${(#):-0}zstep-
  __zstep_answer=$(builtin command @PROGRAM@ --state-from 9 --line-to 3 3>&1 2>&1 </dev/tty >/dev/tty) ||
    __zstep_status=$?
  # A program that was killed could not switch off the mouse or leave the alternate screen.
  (( __zstep_status > 128 )) && builtin print -n "\e[?2026l\e[?1006l\e[?1000l\e[?1049l\e[0m\e[?25h" >/dev/tty
  builtin print -rn -- "$zle_bracketed_paste[1]" >/dev/tty
  builtin zle .redisplay
  if [[ $__zstep_answer != *${__zstep_mark}line*${__zstep_mark}end* ]]; then
    builtin zle -M -- "${__zstep_answer:-zstep ended with status $__zstep_status}"
    builtin return 0
  fi
  __zstep_answer=${${__zstep_answer#*${__zstep_mark}line}%${__zstep_mark}end*}
  __zstep_before=${__zstep_answer%${__zstep_mark}cursor*}
  __zstep_after=${__zstep_answer#*${__zstep_mark}cursor}
  __zstep_answer=$__zstep_before$__zstep_after
  if [[ $__zstep_answer == "$PREBUFFER"* ]]; then
    [[ $BUFFER == "${__zstep_answer:$#PREBUFFER}" ]] || BUFFER=${__zstep_answer:$#PREBUFFER} POSTDISPLAY=
    CURSOR=$(( $#__zstep_before - $#PREBUFFER ))
  else
    # Rows that were entered at earlier prompts cannot be changed, so the whole command starts again.
    builtin print -rz -- $__zstep_answer
    builtin zle .send-break
  fi
  builtin return 0
}

# zstep itself may be reading the startup file, and has no such widgets.
if [[ -o interactive && ${ZSH_PATCHLEVEL-} != zstep-* ]]; then
  builtin zle -N zstep-line
  # Plugins wrap every widget whose name has no dot, and a wrapper hides $? and "$@".
  builtin zle -N .zstep-line zstep-line
  builtin zle -N .zstep-open __zstep_widget
  builtin local __zstep_key=@KEY@ __zstep_keymap
  for __zstep_keymap in emacs viins vicmd main; do
    [[ -z $__zstep_key ]] || builtin bindkey -M $__zstep_keymap -- $__zstep_key .zstep-line
  done
fi
