#!/bin/bash
# SPDX-License-Identifier: MIT
# The selftest command passes on the adapter under test. tests/vulkan/run shows
# that it fails on one that is broken.
# shellcheck disable=SC2016 # jq's variables
. "$(dirname "$0")/lib.sh"

passes() {
	local report name

	report=$("$tool" selftest)
	echo "$report"
	has "$report" "on Linux $(uname -r)" "${D3DCOPY_ADAPTER:-}" ' passed, 0 failed, '
	for name in 'new memory is zero' 'strided copies' ordering fences; do
		grep -E "^  $name +passed$" <<<"$report"
	done
}

# A check is skipped only for want of an ability, and is not counted as passed.
counts() {
	"$tool" --json info --adapter "${D3DCOPY_ADAPTER:-in-process}" >listed
	gives "$(<listed)"'.adapters[0] as $can | [.adapters[].checks[]] as $checks |
		($checks | map({(.name): (.result == "passed")}) | add) as $passed |
		$passed["dma-bufs"] == ($can.dmabuf_import and $can.dmabuf_export) and
		$passed.sync_files == $can.sync_file_export and
		.passed == ($checks | map(select(.result == "passed")) | length) and
		.passed + .skipped == 8 and
		all($checks[]; .result == "passed" or .reason)' \
		selftest --adapter "${D3DCOPY_ADAPTER:-in-process}"
}

check 'every check passes' passes
! slow_machine || { finish; exit; }

check 'the counts agree with the checks' counts
check 'an absent adapter' refuses 1 adapter 'no adapter named' selftest --adapter none
check 'an argument' refuses 2 usage selftest selftest in-process
finish
