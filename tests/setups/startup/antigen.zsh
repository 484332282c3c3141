mkdir -p ~/plugin
print 'alias greet="print hello"; greeter() { greet }' >~/plugin/greet.plugin.zsh
source /usr/share/zsh-antigen/antigen.zsh
antigen bundle ~/plugin --no-local-clone
antigen apply
