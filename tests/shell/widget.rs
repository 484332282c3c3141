//! From a real prompt into the debugger, and back.

use crate::{
    home::{INIT, plugins, text},
    prompt::{EXPAND, Prompt, QUIT},
};

const OPEN: &str = "\x18z";
const LEFT: &str = "\x1b[D";

#[test]
fn the_line_comes_back_as_edited_with_its_cursor() {
    let Some(mut prompt) = Prompt::after("bindkey -e; setopt extendedglob; v=(secret); set -- one two")
    else {
        return;
    };
    prompt.press("(exit 7)\r").expect("\nready>").press("print $v $2 st$? é!!\x02\x02\x02").open(OPEN);
    prompt.expect("your shell + extendedglob").press("\x0b").expect("1 secret   2 two   3 st7");
    assert_eq!(prompt.press("añb").press(LEFT).expect("4 añb").leave(QUIT), "print $v $2 st$? añ|b");
    prompt.press("\r").expect("\nsecret two st7 añb");
}

#[test]
fn plugins_that_wrap_widgets_do_not_hide_the_status_or_arguments() {
    let Some(plugins) = plugins() else { return };
    // Without `add-zle-hook-widget`, as on zsh 5.8, zsh-syntax-highlighting wraps widgets too.
    for version in ["5.9", "5.8"] {
        let zshrc =
            format!("bindkey -e; set -- one two; ZSH_VERSION={version}\n{INIT} # zstep init\n{plugins}");
        let Some(mut prompt) = Prompt::after(&zshrc) else { return };
        prompt.press("(exit 7)\r").expect("\nready>").paste("print st$? $# $@ x$retval");
        assert_eq!(prompt.open(OPEN).leave(EXPAND), "print st7 2 one two x|");
    }
}

#[test]
fn what_a_wrapper_of_the_plain_widget_hides_is_unknown() {
    let zshrc = "bindkey -e; set -- one; v=global w=seen
wrapper() { local v=inner; true; zle zstep-line }; zle -N wrapper; bindkey '^G' wrapper";
    let Some(mut prompt) = Prompt::after(zshrc) else { return };
    prompt.press("(exit 7)\r").expect("\nready>").paste("print $? $1 $v $w");
    assert_eq!(prompt.open("\x07").leave(EXPAND), "print $? $1 $v seen|");
}

#[test]
fn history_references_skip_the_other_terminal() {
    let zshrc = r#"bindkey -e; HISTFILE=~/history HISTSIZE=50 SAVEHIST=50; setopt sharehistory
[[ -e ~/history ]] || print -r 'true old\ word' >~/history"#;
    let Some(mut prompt) = Prompt::after(zshrc) else { return };
    let mut other = prompt.neighbour();
    prompt.press("echo 'my own'\r").expect("\nmy own\nready>");
    other.press("echo theirs\r").expect("\ntheirs\nready>");
    prompt.press("print last\r").expect("\nlast\nready>");
    let line = "print !echo:$ !-2:$ !?echo?:$ !1:$ ${history[(r)echo th*]}";
    let expanded = prompt.paste(line).open(OPEN).leave(EXPAND);
    assert_eq!(expanded, "print 'my own' 'my own' 'my own' word 'echo theirs'|");
    prompt.press("\x15").paste(line).press("\r").expect("\nmy own my own my own word echo theirs");
}

#[test]
fn it_works_in_vi_mode_on_another_key_and_under_odd_options() {
    let zshrc =
        "bindkey -v; setopt ksharrays shwordsplit nounset errexit rcquotes globsubst posixtraps shglob
alias zle=false trap=false print=false; alias -g EXIT=x
eval \"$(zstep init zsh --key '^G')\"";
    let Some(mut prompt) = Prompt::after(zshrc) else { return };
    assert_eq!(prompt.paste("echo '*'  \"a\n\tb\"").open("\x07").leave(QUIT), "echo '*'  \"a\n\tb\"|");
    assert_eq!(prompt.press("\x1b0").open("\x07").leave(QUIT), "echo '*'  \"a\n|\tb\"");
}

#[test]
fn a_letter_returns_the_line_and_a_run_says_that_the_users_shell_is_as_it_was() {
    let Some(mut prompt) = Prompt::after("bindkey -e") else { return };
    prompt.open(OPEN).press("print ran | cat\r").expect("Enter run it").press("\r").expect("status 0");
    assert!(!prompt.screen().contents().contains("has not changed"));
    prompt.press("cd /; v=1\r").expect("Enter run it").press("\r");
    prompt.expect("Your own shell has not changed. Only zstep has the new directory and $v.");
    assert_eq!(prompt.press("print $v\x1b[B").expect("q to prompt").leave("q"), "print $v|");
}

#[test]
fn a_line_that_was_shown_with_a_setup_returns_only_after_a_warning() {
    let Some(mut prompt) = Prompt::after("bindkey -e") else { return };
    prompt.press("print x$v").open(OPEN).press("\x1b[B8v=1").expect("1 x1");
    assert_eq!(prompt.press(QUIT).expect("Your shell does not have the setup").leave(QUIT), "print x$v|");
}

#[test]
fn vi_command_mode_carries_over() {
    let Some(mut prompt) = Prompt::after("bindkey -v") else { return };
    assert_eq!(prompt.paste("echo abc").press("\x1bb").open(OPEN).press("x").leave(QUIT), "echo |bc");
}

#[test]
fn the_debugger_has_the_history_and_the_keys_of_the_prompt() {
    let zshrc = "bindkey -e; bindkey '^G' backward-kill-word; mine() { : }; zle -N mine; bindkey '^A' mine";
    let Some(mut prompt) = Prompt::after(zshrc) else { return };
    prompt.press(": one two\r").expect("\nready>").open(OPEN).press("\x1b[A").expect("2 two");
    assert_eq!(prompt.press("\x07\x01").leave(QUIT), "|: one ");
}

#[test]
fn rows_of_earlier_prompts_come_along() {
    let Some(mut prompt) = Prompt::after("bindkey -e; v=x") else { return };
    prompt.press("print $v &&\r").expect("cmdand>").press("print b").open(OPEN);
    assert_eq!(prompt.press("c").expect("1 bc").leave(QUIT), "print $v &&\nprint bc|");
    prompt.open(OPEN).press(EXPAND).expect("ready> print x &&");
    assert_eq!(prompt.line(), "print x &&\nprint bc|");
}

#[test]
fn the_expanded_line_keeps_its_structure() {
    let zshrc = r#"mkdir d; touch a.c 'b c.c' d/x G
bindkey -e; alias ls='ls -F' ll='ls -l' both='print a | cat'; alias -g G='| grep'
 v=(1 '2 3'); n=2; e=; c=ll; print -s 'echo earlier'"#;
    let Some(mut prompt) = Prompt::after(zshrc) else { return };
    for (typed, expanded) in [
        ("ll *.c G $v[2] >out$n 2>&1", r"\ls -F -l a.c 'b c.c' | grep '2 3' >out2 2>&1"),
        ("true && $c [G] $e !$", "true && 'll' 'G' earlier"),
        // A program may change what the glob finds, and which value `$c` has.
        ("both && $c [G]", "print a | cat && 'll' [G]"),
        ("cat || c=x; print $c", "cat || c=x; print $c"),
        (
            "a=$n b=$a{x} env; w=($v $(date)); export x=$v",
            "a=2 b='2{x}' env; w=(1 '2 3' $(date)); export x='1 2 3'",
        ),
        ("rm $(ll)/$n $n <(echo $n) $$; echo $?", "rm $(ll)/$n 2 <(echo $n) $$; echo $?"),
        (
            "(cd d; print *); for f in *.c; do print $f; done",
            "(cd d; print x); for f in a.c 'b c.c'; do print $f; done",
        ),
        ("print $((n++)) $n>*.c; print $n", "print $((n++)) '3'>a.c >'b c.c'; print 3"),
        ("grep -q x a.c || n=3; print $n", "grep -q x a.c || n=3; print $n"),
        ("eval $(cat a.c); print $u/b* $n", "eval $(cat a.c); print $u/b* $n"),
        ("print $terminfo[colors] $n", "print $terminfo[colors] 2"),
        ("noglob print *$n <<<$v; false && print $n", "noglob print '*2' <<<'1 2 3'; false && print $n"),
    ] {
        assert_eq!(prompt.paste(typed).open(OPEN).leave(EXPAND), format!("{expanded}|"));
        prompt.press("\x15");
    }
    assert!(!prompt.home.path.join("out2").exists());
    prompt.paste("print *.none").open(OPEN).press(EXPAND).expect("Not expanded: no matches found");
    assert_eq!(prompt.leave(QUIT), "print *.none|");
}

#[test]
fn expanded_values_stay_text() {
    let zshrc = r#"bindkey -e; setopt rcquotes extendedglob
v=($'a\nb' $'\e[2J' $'\xff\0' '' "it's" '!!' '$(touch ran)' '~' '=ls' '^x' é $'\u202e' \;)
save() { print -rN -- "$@" >$file; print saved $file }; file=expected; save "${v[@]}"; file=actual"#;
    let Some(mut prompt) = Prompt::after(zshrc) else { return };
    let line = prompt.paste(r#"save "${v[@]}""#).open(OPEN).leave(EXPAND);
    assert!(line.chars().all(|it| it == 'é' || (' '..='~').contains(&it)) && !line.contains("v["), "{line}");
    assert!(!prompt.home.path.join("actual").exists());
    prompt.press("\r").expect("saved actual");
    assert_eq!(prompt.home.read("actual"), prompt.home.read("expected"));
}

#[test]
fn a_script_has_its_own_arguments_and_the_state_on_request() {
    let Some(mut prompt) = Prompt::after("v=live; set -- outer") else { return };
    prompt.home.write("script.zsh", "print $v $1");
    prompt.open("zstep debug --my-shell script.zsh own\r").expect("1 live   2 own");
}

#[test]
fn a_script_starts_without_the_options_and_aliases_of_the_prompt() {
    let Some(mut prompt) = Prompt::after("setopt extendedglob; alias print='echo aliased'") else { return };
    prompt.home.write("script.zsh", "print HEAD^");
    prompt.press("zstep debug script.zsh\r").expect("0 print   1 HEAD^");
}

#[test]
fn after_a_kill_the_prompt_has_its_line() {
    let Some(mut prompt) = Prompt::after("bindkey -e") else { return };
    // The line runs in the shell process, whose parent is the interface.
    prompt.press("kill -KILL $PPID\x02").open(OPEN).press("\x05 \r").expect("Enter run it").press("\r");
    assert_eq!(prompt.expect("zstep ended with status 137").line(), "kill -KILL $PPI|D");
    assert_eq!(prompt.screen().mouse_protocol_mode(), vt100::MouseProtocolMode::None);
    prompt.press("\x15print ${:-still}-works\r").expect("\nstill-works");
}

#[test]
fn lines_that_ran_are_kept_unless_they_start_with_a_space() {
    let Some(mut prompt) = Prompt::after("bindkey -e; setopt histignorespace") else { return };
    prompt.open("zstep\r");
    for line in [": public", " : secret"] {
        prompt.press(line).press("\r").expect("Enter run it").press("\r").expect("↓ examples");
    }
    prompt.press(QUIT).await_editor();
    assert_eq!(text(&prompt.home.read(".local/state/zstep/history")), "zstep history 1\n\": public\"\n");
}
