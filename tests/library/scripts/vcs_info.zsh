autoload -Uz vcs_info
export GIT_CONFIG_NOSYSTEM=1 GIT_{AUTHOR,COMMITTER}_{NAME=demo,EMAIL=demo@example.com,DATE='2020-01-01T00:00:00Z'}
report() { vcs_info; print -r -- "$vcs_info_msg_0_|$vcs_info_msg_1_" }
report
git init -q -b trunk project; cd project; mkdir src; print 1 > src/f; git add .; git commit -qm one
report
zstyle ':vcs_info:*' check-for-changes true
zstyle ':vcs_info:*' get-revision true
zstyle ':vcs_info:git:*' formats '%s %r/%S %b %.7i %c%u' '%m'
zstyle ':vcs_info:git:*' actionformats '%b|%a' '%m'
cd src; print 2 > f; report
git add f; report
git commit -qm two; git checkout -q -b side HEAD~; print 3 > f; git commit -qam three
git merge trunk >/dev/null; report
git merge --abort; git checkout -q --detach; report
