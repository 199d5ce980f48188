#!/usr/bin/env bash
# shellcheck source=tests/package/installed.sh
. "$(dirname "$0")/installed.sh"

needs mandoc
for program in fivefold fivefoldctl; do
    page=$prefix/share/man/man1/$program.1.gz
    # The pages have no date, so that two builds are the same.
    expect "What mandoc says of $program.1" "" "$(mandoc -T lint -W warning "$page" | grep -v 'missing date')"
    mandoc -T ascii -O width=1000 "$page" | sed 's/.\x08//g' >$program.txt
    for option in $(options_of $program); do
        grep -qe "$option" $program.txt || fail "$program.1 lacks $option."
    done
done

reference=$prefix/share/doc/fivefold/docs/cli.md
planner=$prefix/share/doc/fivefold/docs/reliability.md
mapfile -t commands < <(all_commands)
[ ${#commands[@]} -gt 30 ] || fail "Too few commands were found in --help."
for command in "${commands[@]}"; do
    grep -qx "   $command" fivefoldctl.txt || fail "fivefoldctl.1 lacks $command."
    read -ra words <<<"$command"
    for option in $(options_of fivefoldctl "${words[@]}" | grep -vxE -e '--help|--json'); do
        grep -q "^ *fivefoldctl $command\( .*\)\? \[\?${option}[] ]" fivefoldctl.txt || fail "fivefoldctl.1 lacks $command $option."
        grep -qe "$option" "$reference" "$planner" || fail "The manual lacks $command $option."
    done
done
while read -r variable; do
    grep -q "$variable" fivefoldctl.txt || fail "fivefoldctl.1 lacks $variable."
done < <(grep -oE '(FIVEFOLD|XDG)_[A-Z_]+' "$reference")
