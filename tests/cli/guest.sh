#!/bin/bash
# SPDX-License-Identifier: MIT
# What needs the module, root, or a second user.
. "$(dirname "$0")/lib.sh"

chmod 777 .
small_file >in.dds

lists_node() {
	has "$("$tool" info)" "$D3DCOPY_ADAPTER" /dev/dri/renderD 'the default' \
		in-process
}

# A container may have the node anywhere.
other_names() {
	local node

	node=$("$tool" info | grep -o -m1 '/dev/dri/renderD[0-9]*')
	has "$("$tool" info --adapter "${node##*/}")" " at $node"
	cp -a "$node" /dev/elsewhere
	has "$("$tool" info --adapter /dev/elsewhere)" ' at /dev/elsewhere'
	rm /dev/elsewhere
}

explains_node() {
	has "$(su outsider -c "'$tool' info" || true)" 'Permission denied' \
		'usermod -aG render'
}

benches() {
	has "$("$tool" bench --json --max-size 64K --time 0)" \
		"\"engine\":\"$D3DCOPY_ADAPTER\"" '"bytes":65536,' '"verified":true'
}

# full_disk [COMMAND]: with /proc unmounted, the temporary file has a name.
full_disk() {
	mkdir -p disk
	# The loader needs /proc to find libraries beside a program.
	export LD_LIBRARY_PATH=${tool%/cli/*}/libd3dcopy
	# shellcheck disable=SC2016 # the inner shell expands it
	unshare -m sh -ec 'mount -t tmpfs -o size=64k none disk
		echo old >disk/old.dds
		$1
		"$0" sample disk/old.dds 2>&1 | grep "No space"
		test "$(ls -A disk; cat disk/old.dds)" = "$(printf "old.dds\nold")"
		"$0" copy in.dds disk/old.dds
		cmp in.dds disk/old.dds' "$tool" "${1:-}"
}

permissions() {
	local output

	mkdir -m 755 locked
	echo old | tee protected.dds >locked/old.dds
	chmod 666 locked/old.dds
	output=$(su user -c "'$tool' copy in.dds protected.dds
		'$tool' copy in.dds locked/old.dds" 2>&1) && return 1
	has "$output" 'protected.dds: cannot write: Permission denied' \
		'in its folder: Permission denied'
	[[ $(cat protected.dds locked/old.dds) == $'old\nold' ]]

	chown user:render protected.dds
	"$tool" copy in.dds protected.dds
	[[ $(stat -c %U:%G protected.dds) == user:render ]]
}

check 'info lists the node' lists_node
check 'bench' benches
# The rest do not depend on the engine or the kernel.
[[ $MACHINE-$KERNEL == x86-6.12 ]] || { finish; exit; }

check 'info explains a node that cannot be opened' explains_node
check 'other names for a node' other_names
check 'full disk' full_disk
check 'full disk, without /proc' full_disk 'umount -l /proc'
check 'permissions and owners' permissions
finish
