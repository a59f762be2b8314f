#!/usr/bin/env bash
# The source keeps to docs/architecture.md: includes point down its table of folders, and each kind of channel, demapper
# or standard is known to its own file and its table alone.
set -euo pipefail
cd "$(dirname "$0")/.."
mapfile -t sources < <(find src optimizer cli -name '*.[ch]' | sort)

# A file may include those of its own folder, and of the folders in later rows.
awk '
    function folder_of(path) { sub(/[^\/]*$/, "", path); return path }
    FILENAME ~ /\.md$/ {
        if (split($0, cell, "`") == 3 && cell[1] == "| " && cell[2] ~ /\/$/)
            row[cell[2]] = FNR
        next
    }
    FNR == 1 && !(folder_of(FILENAME) in row) { print FILENAME ": the table lacks its folder"; faults++ }
    /^#include "/ {
        split($0, part, "\"")
        target = (part[2] ~ /^(optimizer|cli)\// ? "" : "src/") part[2]
        if (row[folder_of(target)] < row[folder_of(FILENAME)]) { print FILENAME " includes " target ", from above"; faults++ }
    }
    END { exit faults > 0 }' docs/architecture.md "${sources[@]}"

# Nor is there a circle among the headers of one folder.
grep -o '^#include "[^"]*' "${sources[@]}" | sed 's/^src\///; s/:#include "/ /' | tsort >/dev/null

mapfile -t kinds < <(sed -n 's/^const bl_\(channel_kind\|demapper\|standard\) \(bl_[a-z0-9_]*\) =.*/\2/p' "${sources[@]}")
[ ${#kinds[@]} -ge 18 ]
for kind in "${kinds[@]}"; do
    [ "$(grep -lw "$kind" "${sources[@]}" | wc -l)" -eq 2 ] || { echo "$kind is named outside its file and its table" && exit 1; }
done
