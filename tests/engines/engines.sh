#!/bin/bash
# SPDX-License-Identifier: MIT
# engines.sh [instructions]: in a guest, check the hardware engine's figures and
# module parameters, and print TAP. "instructions" needs -icount shift=0.
# shellcheck disable=SC2317 # the checks are called by name

[[ ${D3DCOPY_MODULE:-} ]] || {
	echo "Bail out! This reloads the module: run it through 'make vm'."
	exit 1
}

. "$(dirname "$0")/../tap.sh"
read -ra machine_parameters <<<"$D3DCOPY_MODULE_PARAMETERS"
exec {tap}>&1

# figures CHECK: a case whose output is shown even if it passes.
figures() {
	set -o pipefail
	engine-check "$1" | sed 's/^/# /' >&"$tap"
}

unload() {
	[[ ! -d /sys/module/d3dcopy ]] || rmmod d3dcopy
}

load() {
	unload
	echo '<7>engines.sh: load' >/dev/kmsg
	insmod "$D3DCOPY_MODULE" "$@"
}

logged_since_load() {
	dmesg | tac | sed '/engines.sh: load/q' | grep -qF "$1"
}

adapters() {
	same "$(engine-check list | wc -l)" "$1"
}

prefers_hardware() {
	same "$(engine-check preferred)" "$D3DCOPY_ADAPTER"
}

takes_nothing_unasked() {
	load
	adapters 0
	[[ $D3DCOPY_ADAPTER == radeon ]] || channels_in_use 0
	[[ ! -e /sys/bus/pci/drivers/d3dcopy-radeon ]]
}

# Peripherals' channels, such as those of the Exynos's UARTs, do not count.
channels_in_use() {
	local path count=0 in_use

	for path in /sys/class/dma/*; do
		read -r in_use <"$path/in_use"
		[[ -e $path/slave ]] || count=$((count + in_use))
	done
	same "$count" "$1"
}

fragmented_frame() {
	fraction=/proc/sys/vm/percpu_pagelist_high_fraction
	cd /sys/kernel/debug/fail_page_alloc || skip 'no fail_page_alloc'
	trap 'echo 0 | tee probability $fraction >/dev/null' EXIT
	# Keep freed pages out of the per-CPU lists, which serve only small orders.
	echo 100000 >"$fraction"
	echo 0 | tee verbose ignore-gfp-wait ignore-gfp-highmem >/dev/null
	echo -1 >'times'
	echo 5 >min-order
	echo 100 >probability
	figures fragmented-frame
}

# One load serves the three checks after it, as each is slow under KASAN.
channels_by_name_and_count() {
	load "dma_names=$channel,nonesuch,$provider" dma_channels=2 \
		dma_align=64 dma_min_bytes=1000 dma_max_bytes=65536
	engine-check list >adapters.txt
	grep -qF " ${sysfs##*/} $provider " adapters.txt
	grep -q " $channel\$" adapters.txt
	channels_in_use 4
}

limit_parameters() {
	same "$(grep -cF 'align=64 min=1000 ' adapters.txt)" 4
	engine-check mips | grep -E '^copy: 1 submits, 8[6-9] descriptors'
}

# The trial has to pass with the machine's parameters as they are.
trial_finds_nothing() {
	load "${machine_parameters[@]}"
	adapters 1
	! logged_since_load 'a trial copy'
}

# pl330 is kept to one descriptor whatever is asked.
depth_parameter() {
	load "${machine_parameters[@]}" dma_depth=2 dma_max_bytes=65536
	[[ $MACHINE != exynos ]] || logged_since_load 'dma_depth is unsafe'
	engine-check mips
}

released_at_unload() {
	unload
	channels_in_use 0
}

bad_parameters() {
	local parameter

	for parameter in dma_align={0,3,8192} dma_channels=17 dma_max_bytes=100 \
		dma_depth=65; do
		if load "$parameter" 2>/dev/null; then
			return 1
		fi
		logged_since_load "${parameter%=*}"
	done
}

unbind_provider() {
	# zynqmp_dma warns if it is unbound while its clocks are off.
	echo on >"$sysfs/$provider/power/control"
	echo "$provider" >"$sysfs/unbind"
}

provider_comes_and_goes() {
	unbind_provider
	load "${machine_parameters[@]}" dma_channels=0 "dma_names=$provider"
	adapters 0
	echo "$provider" >"$sysfs/bind"
	for _ in {1..600}; do
		[[ -z $(engine-check list) ]] || break
		sleep 0.1
	done
	adapters 1

	unbind_provider
	adapters 0
	echo "$provider" >"$sysfs/bind"
}

dmaengine_checks() {
	local channels=(/sys/class/dma/*) channel provider sysfs

	channel=${channels[0]##*/}
	# It gets unbound, which pl330 does not survive while it serves a UART.
	provider=$(basename "$(readlink -f "${channels[-1]}/device")")
	sysfs=$(readlink -f "${channels[-1]}/device/driver")

	check 'a frame in fragmented memory' fragmented_frame
	check 'channels by name and by count' channels_by_name_and_count
	check 'an absent channel is named in the log' \
		logged_since_load 'no free DMA_MEMCPY channel matches "nonesuch"'
	check 'alignment and length parameters' limit_parameters
	check 'channels are released at unload' released_at_unload
	check 'the trial at load finds nothing wrong' trial_finds_nothing
	check 'the depth parameter' depth_parameter
	check 'the adapter follows its provider' provider_comes_and_goes
}

card_by_address() {
	load radeon=0000:7f:00.0
	adapters 0
	logged_since_load 'no free Radeon RV100 matches "0000:7f:00.0"'
	load "radeon=${card##*/}"
	adapters 1
}

card_with_a_console() {
	unload
	trap 'engine-check display "$card/resource2" off' EXIT
	engine-check display "$card/resource2" on
	load radeon=all
	adapters 0
	logged_since_load 'the console is on this card'
}

card_of_another_driver() {
	unload
	trap 'echo >"$card/driver_override"' EXIT
	echo radeon >"$card/driver_override"
	load radeon=all
	adapters 0
}

radeon_checks() {
	local card

	card=$(dirname "$(grep -lx 0x5159 /sys/bus/pci/devices/*/device)")
	check 'VRAM fills up, and is zeroed for reuse' figures vram
	check 'a card by its address' card_by_address
	check 'a card that shows the console is left alone' card_with_a_console
	check 'a card kept for another driver is left alone' card_of_another_driver
}

echo 'TAP version 13'
echo 1 >/proc/sys/vm/compact_memory
if [[ ${1:-} == instructions ]]; then
	check 'under 2% of the instructions of kernel-cpu' figures instructions
else
	check 'the library prefers the hardware' prefers_hardware
	check 'a 1080p frame' figures frame
	check '99% of a mip chain by hardware' figures mips
	"${D3DCOPY_ADAPTER}_checks"
	[[ $KERNEL == debug ]] || check 'bad parameters are refused' bad_parameters
	check 'no hardware is taken unasked' takes_nothing_unasked
	check 'the module loads again' load "${machine_parameters[@]}"
fi
finish
