autoload -Uz is-at-least
for need have in 5.8 5.9 5.10 5.9 1.2.3 1.2.3 2.0-beta2 2.0 3.1.6-15 3.1.6-dev-20 1.10 1.9.9; do
  is-at-least $need $have; print $need $have $?
done
is-at-least 5.9; print $?; is-at-least 6; print $?
