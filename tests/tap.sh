# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# TAP for test scripts, which run in a scratch directory, $scratch.

cases=0 failures=0
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit 1

# check NAME COMMAND...: one case, which fails at COMMAND's first failing step
# and then shows its output. COMMAND may call skip.
check() {
	local name=$1 status options=$-
	shift

	cases=$((cases + 1))
	set +e
	(
		set -eE
		trap 'echo "failed at line $LINENO: $BASH_COMMAND"' ERR
		"$@"
	) >"$scratch/case.log" 2>&1
	status=$?
	[[ $options != *e* ]] || set -e

	case $status in
	0) echo "ok $cases - $name" ;;
	77) echo "ok $cases - $name # SKIP $(tail -n1 "$scratch/case.log")" ;;
	*)
		echo "not ok $cases - $name"
		tail -n 40 "$scratch/case.log" | sed 's/^/# /'
		failures=$((failures + 1))
		;;
	esac
}

skip() {
	echo "$*"
	exit 77
}

# same FOUND WANTED
same() {
	[[ $1 == "$2" ]] || { echo "found '$1', wanted '$2'"; return 1; }
}

# slow_machine: whether to leave out what adds little for its time.
slow_machine() {
	[[ ${D3DCOPY_TEST_SLOW_MACHINE:-0} != 0 ]]
}

# has TEXT PART...
has() {
	local text=$1 part
	shift

	for part; do
		[[ $text != *"$part"* ]] || continue
		echo "expected '$part' in: $text"
		return 1
	done
}

finish() {
	echo "1..$cases"
	((failures == 0))
}
