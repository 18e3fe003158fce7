#!/bin/bash
# SPDX-License-Identifier: MIT
# pipelines.sh [PLUGIN]: the element as gst-launch finds and runs it.
plugin=${1:+$(realpath "$1")}
. "$(dirname "$0")/../tap.sh"

export GST_PLUGIN_PATH=${plugin%/*} GST_REGISTRY=$scratch/registry

# launch CAPS ELEMENTS...: 30 moving pictures go through them.
launch() {
	[[ $plugin ]] || skip "GStreamer's headers are absent"
	command -v gst-launch-1.0 >/dev/null || skip 'gst-launch-1.0 is absent'
	# An error that comes before its main loop starts can leave it waiting.
	timeout 60 gst-launch-1.0 -q videotestsrc num-buffers=30 horizontal-speed=3 ! \
		"${MEDIA:-video/x-raw},$1" "${@:2}"
}

# alike CAPS OURS THEIRS. RGBA has no padding, whose bytes nobody defines.
alike() {
	local -a ours theirs
	local rest=(! videoconvert ! 'video/x-raw,format=RGBA' ! filesink)

	read -ra ours <<<"$2"
	read -ra theirs <<<"$3"
	launch "$1" ! "${ours[@]}" "${rest[@]}" location=ours
	launch "$1" ! "${theirs[@]}" "${rest[@]}" location=theirs
	[[ -s ours ]]
	cmp ours theirs
}

# Bayer pictures are cropped as if they were grey, but only by whole cells.
bayer() {
	local size=width=322,height=48 margins=(left=6 right=4 top=2 bottom=3) out

	MEDIA=video/x-bayer launch format=grbg,$size ! filesink location=whole
	MEDIA=video/x-bayer launch format=grbg,$size ! d3dcopy "${margins[@]}" ! \
		video/x-bayer,format=grbg,width=312,height=43 ! filesink location=ours
	gst-launch-1.0 -q filesrc location=whole ! \
		rawvideoparse format=gray8 width=322 height=48 ! \
		videocrop "${margins[@]}" ! filesink location=theirs
	[[ -s ours ]]
	cmp ours theirs

	out=$(MEDIA=video/x-bayer launch format=grbg ! d3dcopy top=1 ! fakesink 2>&1) || true
	has "$out" 'multiples of 2x2'
}

# refused ELEMENT PART...
refused() {
	local -a element
	local out status=0

	read -ra element <<<"$1"
	out=$(launch format=NV12,width=320 ! "${element[@]}" ! fakesink 2>&1) || status=$?
	((status != 77)) || skip "$out"
	((status != 0))
	has "$out" "${@:2}"
}

crop='left=8 right=3 top=2 bottom=5'
check 'I420 of an odd size is unchanged' \
	alike format=I420,width=641,height=481 d3dcopy identity
check 'NV12 is cropped as by videocrop' \
	alike format=NV12 "d3dcopy $crop" "videocrop $crop"
check "videocrop's crop meta is honoured" \
	alike format=I420 "videocrop $crop ! d3dcopy" "videocrop $crop"
check 'Bayer is cropped by whole cells' bayer
check 'an odd margin is explained' \
	refused 'd3dcopy left=1' 'the nearest valid rectangle is'
check 'margins wider than the picture do not negotiate' \
	refused 'd3dcopy left=200 right=200' "can't handle caps"
check 'an absent adapter is an error' refused 'd3dcopy adapter=absent' absent
finish
