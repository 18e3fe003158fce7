#!/bin/bash
# SPDX-License-Identifier: MIT
# Files that other projects wrote come back the same.
. "$(dirname "$0")/lib.sh"

folder=${D3DCOPY_REFERENCE_DATA:-}/dds
if [[ ! -d $folder ]]; then
	echo '1..0 # SKIP D3DCOPY_REFERENCE_DATA is not set'
	exit 0
fi

files=("$folder"/*.dds)
# Under KASAN and emulation, starting the tool takes most of a second.
[[ ${KERNEL:-} != debug ]] || files=("$folder"/*{cube,vol,8unorm-array}*.dds)

for file in "${files[@]}"; do
	check "${file##*/}" comes_back "$file"
done
! slow_machine || { finish; exit; }

for file in "$folder"/*.ktx2; do
	check "${file##*/}" refuses 1 not-dds KTX2 copy "$file" out.dds
done
finish
