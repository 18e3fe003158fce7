#!/bin/bash
# SPDX-License-Identifier: MIT
# vivid.sh CAMERA: the camera example on the kernel's virtual camera.
camera=$(realpath "$1")
. "$(dirname "$0")/../tap.sh"

# capture MULTIPLANAR: 1 for the single-planar interface, 2 for the other.
capture() {
	local out formats=() planes=()

	[[ $(find /lib/modules -name 'vivid.ko*') ]] || skip 'this kernel has no vivid'
	modprobe vivid node_types=1 multiplanar="$1" vid_cap_nr=40
	# One of each kind of layout; a fast machine takes all of them.
	[[ $1 == 1 ]] || planes=(NM12 YM12)
	! slow_machine || formats=(NV12 YU12 YUYV RGB3 GREY BA81 "${planes[@]}")
	out=$("$camera" /dev/video40 "${formats[@]}") || out+=' FAILED'
	rmmod vivid

	echo "$out"
	[[ $out != *FAILED ]]
	has "$out" NV12 YU12 YUYV RGB3 GREY BA81 "${planes[@]}"
	[[ $out != *dmaengine* ]] || [[ $out != *' 0 by hardware'* ]]
}

check 'single-planar frames equal their originals' capture 1
check 'multi-planar frames equal their originals' capture 2
finish
