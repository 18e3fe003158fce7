# SPDX-License-Identifier: MIT
# shellcheck shell=bash disable=SC2034
# What the tool's tests share. Their first argument is the tool.

tool=$(realpath "$1")
. "$(dirname "$0")/headers.sh"
. "$(dirname "$0")/../tap.sh"

# Bytes with no period that a misplaced row could hide in.
seq 20000 | tr '0-9\n' '\000\001\047\132\177\200\245\303\376\377\021' >noise

noise() {
	head -c "$1" "$scratch/noise"
}

small_file() {
	dx10 16 16 1 28
	noise 1024
}

# refuses STATUS CODE TEXT ARGUMENT...: the tool fails, and tells both a script
# and a person why.
refuses() {
	local status=0 json

	json=$("$tool" --json "${@:4}" 2>"$scratch/stderr") || status=$?
	has "status $status." "status $1."
	has "$json" "\"code\":\"$2\"" '"error":"'
	has "$(<"$scratch/stderr")" 'd3dcopy: ' "$3"
}

# comes_back FILE [JSON...]: the copy is identical, on the adapter under test.
comes_back() {
	local json

	json=$(D3DCOPY_DEBUG=strict "$tool" copy --json "$1" out.dds)
	has "$json" '"verified":true' "\"engine\":\"${D3DCOPY_ADAPTER:-}" "${@:2}"
	cmp "$1" out.dds
}

# gives FILTER ARGUMENT...: the tool's JSON satisfies a jq filter.
gives() {
	"$tool" --json "${@:2}" >json
	printf "%s\n" "$(<json)"
	jq -e "$1" json
}
