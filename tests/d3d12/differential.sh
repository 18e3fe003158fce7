#!/bin/sh
# SPDX-License-Identifier: MIT
# differential.sh OURS [PEER]: the same random copies must give the same bytes
# on libd3dcopy-d3d12 and on libvkd3d over lavapipe.
set -eu

first=${D3DCOPY_TEST_SEED:-1}
seeds=3
set -- "$1" "${2:-}" /usr/share/vulkan/icd.d/lvp_icd*.json
if [ -z "$2" ] || [ ! -e "$3" ]; then
	echo "1..0 # SKIP needs libvkd3d-dev and mesa-vulkan-drivers"
	exit 77
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
status=0

echo "1..$seeds"
for n in $(seq "$seeds"); do
	seed=$((first + n - 1))
	# Strict mode fails the run if one of the copies is not valid.
	if D3DCOPY_DEBUG=strict "$1" "$seed" >"$work/ours" &&
		VK_INSTANCE_LAYERS='' VK_ICD_FILENAMES=$3 VKD3D_DEBUG=err \
			"$2" "$seed" >"$work/peer" &&
		[ -s "$work/ours" ] && cmp "$work/ours" "$work/peer" >&2; then
		echo "ok $n seed $seed: $(wc -c <"$work/ours") equal bytes"
	else
		echo "not ok $n seed $seed"
		status=1
	fi
done
exit "$status"
