# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# In a guest: the tests that meson does not list.

run=/vm/tests/runner/program

# selftests GROUP[/PROGRAM]
selftests() {
	set -- "/selftests/$1"
	[ -f "$1" ] || set -- "$1"/*
	for program; do
		$run tap "${program#/}" "$program"
	done
}

# The stress test is mostly asleep, so it runs beside the first tests. It must
# be over before one that needs the device to itself.
join_stress() {
	[ -e /tmp/stress.log ] || return 0
	wait
	cat /tmp/stress.log
	rm /tmp/stress.log
}

suite() {
	[ "$1" = quick ] || join_stress
	case $1 in
	stress)
		selftests stress >/tmp/stress.log &
		;;
	kunit)
		$run tap kunit sh -ec 'insmod /kunit/d3dcopy_kunit.ko
			cat /sys/kernel/debug/kunit/*/results
			rmmod d3dcopy_kunit'
		;;
	unplug)
		$run tap unplug-library unplug-library
		$run tap unplug-d3d12 unplug-d3d12
		;;
	engines)
		$run tap engines /vm/tests/engines/engines.sh
		;;
	instructions)
		$run tap instructions /vm/tests/engines/engines.sh instructions
		;;
	*)
		selftests "$1"
		;;
	esac
}
