# shellcheck shell=bash
# Bash completion for bicmlab. It asks the command itself, so it cannot fall behind.

_bicmlab_words() {
    local program=${COMP_WORDS[0]} command=${COMP_WORDS[1]} current=$1 previous=$2
    names() { "$program" list "$1" --format csv | sed '1d; s/,.*//'; }
    flags() { "$program" help settings | awk -F '|' -v command="$1" '$5 ~ command && gsub(/[ `]/, "", $2) == 4 { gsub(/_/, "-", $2); print "--" $2 }'; }
    if [ "$COMP_CWORD" -eq 1 ]; then
        "$program" --help | sed -n 's/^  \([a-z]*\) .*/\1/p'
    elif [[ $current = -* ]]; then
        flags "${command#run}"
    else
        case $previous in
        list) echo modcods codes constellations channels ;;
        --modcod | --code) names "${previous#--}s" ;;
        --constellation | constellation) names constellations && names modcods ;;
        --*) "$program" help settings | awk -F '|' -v key=" \`${previous#--}\` " \
            '{ gsub(/_/, "-", $2) } $2 == key && $3 !~ / to / { gsub(/,/, "", $3); print $3 }' ;;
        esac
    fi
}

_bicmlab() {
    mapfile -t COMPREPLY < <(compgen -W "$(_bicmlab_words "$2" "$3" 2>/dev/null)" -- "$2")
}

complete -o default -F _bicmlab bicmlab
