mkdir -p ~/plugin
print 'alias greet="print hello"; greeter() { greet }' >~/plugin/greet.plugin.zsh
source /usr/share/zplug/init.zsh
zplug ~/plugin, from:local
zplug load
