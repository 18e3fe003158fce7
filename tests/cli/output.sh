#!/bin/bash
# SPDX-License-Identifier: MIT
# Output appears whole or not at all, and a failure harms no existing file.
drop_copy=$(realpath "$2")
. "$(dirname "$0")/lib.sh"

small_file >in.dds

# in_folder CASE...: run with a folder, f, that holds one old file.
in_folder() {
	rm -rf f
	mkdir f
	echo old >f/old.dds
	"$@"
}

untouched() {
	[[ $(ls -A f) == old.dds && $(<f/old.dds) == old ]]
}

onto_itself() {
	cp in.dds f/old.dds
	"$tool" copy f/old.dds f/old.dds
	cmp in.dds f/old.dds
}

modes() {
	chmod 640 f/old.dds
	umask 077
	"$tool" copy in.dds f/old.dds
	umask 022
	"$tool" copy in.dds f/new.dds
	[[ $(stat -c %a f/old.dds f/new.dds) == $'640\n644' ]]
}

links() {
	ln -s old.dds f/link
	ln -s ../f/new.dds f/dangling
	ln -s loop f/loop
	"$tool" copy in.dds f/link
	"$tool" copy in.dds f/dangling
	[[ -L f/link && -L f/dangling ]]
	cmp in.dds f/old.dds
	cmp in.dds f/new.dds
	refuses 1 io 'symbolic links' copy in.dds f/loop
}

longest_name() {
	local name

	printf -v name 'f/%0255d' 0
	"$tool" copy in.dds "$name"
	cmp in.dds "$name"
}

bad_places() {
	refuses 1 io 'Is a directory' copy in.dds f
	refuses 1 io 'No such file' copy in.dds f/absent/new.dds
	refuses 1 io 'Not a directory' copy in.dds f/old.dds/
	refuses 2 usage empty copy in.dds ''
	untouched
}

size_limit() {
	ulimit -f 1
	refuses 1 io 'too large' copy in.dds f/old.dds
	refuses 1 io 'too large' sample f/new.dds
	"$tool" copy in.dds - >>f/old.dds && return 1
	untouched
}

# Once more trailing bytes have gone in than a pipe holds, the tool is writing.
killed_by() {
	local pid

	mkfifo "pipe$1"
	"$tool" copy - f/old.dds <"pipe$1" &
	pid=$!
	exec 3>"pipe$1"
	cat in.dds >&3
	head -c 3000000 /dev/zero >&3
	kill "-$1" $pid
	wait $pid && return 1
	untouched
}

streams() {
	"$tool" copy - - < <(cat in.dds) | cmp - in.dds
	"$tool" copy --json in.dds /dev/stdout >>f/old.dds 2>f/report
	echo old | cat - in.dds | cmp - f/old.dds
	jq -e .verified f/report
	"$tool" copy --json absent.dds - >f/nothing 2>f/report && return 1
	[[ ! -s f/nothing ]]
	jq -e '.code == "io" and .path == "absent.dds"' f/report
	refuses 1 io 'Bad file descriptor' copy in.dds /dev/fd/3 3>&-
	"$tool" copy in.dds >(cat >f/piped)
	wait $!
	cmp in.dds f/piped
}

devices() {
	"$tool" copy in.dds /dev/null
	refuses 1 io 'No space' copy in.dds /dev/full
	[[ -c /dev/null && -c /dev/full ]]
	"$tool" info >/dev/full && return 1
	"$tool" copy in.dds f/new.dds >&- && return 1
	cmp in.dds f/new.dds
}

appended_to_input() {
	cp in.dds f/new.dds
	# shellcheck disable=SC2094 # the mistake under test
	"$tool" copy f/new.dds - >>f/new.dds && return 1
	cmp in.dds f/new.dds
}

lost_copy() {
	# AddressSanitizer would otherwise insist on being loaded first.
	ASAN_OPTIONS=verify_asan_link_order=0 LD_PRELOAD=$1 \
		refuses 1 mismatch 'changed the payload' copy in.dds f/old.dds
	untouched
}

check 'input as output' in_folder onto_itself
check 'modes' in_folder modes
check 'symbolic links' in_folder links
check 'longest name' in_folder longest_name
check 'impossible places' in_folder bad_places
check 'file size limit' in_folder size_limit
check 'SIGTERM' in_folder killed_by TERM
check 'SIGKILL' in_folder killed_by KILL
check 'standard streams and pipes' in_folder streams
check 'devices' in_folder devices
check 'appending to the input' in_folder appended_to_input
cp "$drop_copy" drop_copy.so
check 'a copy that loses data' in_folder lost_copy ./drop_copy.so
finish
