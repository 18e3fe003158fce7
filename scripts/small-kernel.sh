# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# How get-kernel makes trees to build against that lack what the module can do
# without. None is booted. Each is a folder named for the options that are off.

OPTIONAL=(DMA_ENGINE PCI DEBUG_FS)

small_recipe() {
	sed '/^\s*#/d' "${BASH_SOURCE[0]}" "$DEBUG/Kconfig"
}

# small_tree NAME 'OPTION...' TARGET...: with those options on.
small_tree() {
	local make=(make -C source -j"$(nproc)" O="$PWD/$1" ARCH=arm64
		CROSS_COMPILE=aarch64-linux-gnu- KCFLAGS="$DEBUG_CFLAGS") on

	read -ra on <<<"${2/DMA_ENGINE/DMADEVICES ARCH_ZYNQMP XILINX_ZYNQMP_DMA}"
	printf 'CONFIG_%s=y\n' EXPERT CC_OPTIMIZE_FOR_SIZE MODULES MODULE_UNLOAD \
		DRM "${on[@]}" >config
	step "Configuring a kernel ($1)" log \
		"${make[@]}" KCONFIG_ALLCONFIG="$PWD/config" allnoconfig
	step "Building a kernel ($1)" log "${make[@]}" "${@:3}"
	# The cache renames its entries.
	sed -i 's/\.partial//' "$1/Makefile"
	ln -sfn ../source "$1/source"
}

# Only the tree that lacks them all is linked, to learn what it exports.
build_small() {
	local option

	export CCACHE_DISABLE=1
	mkdir source
	unpack_source source
	cat "$DEBUG/Kconfig" >>source/Kconfig
	for option in "${OPTIONAL[@]}"; do
		small_tree "no-$option" "${OPTIONAL[*]/$option/}" modules_prepare
	done
	small_tree none '' vmlinux modules
	find none -name '*.[oa]' -delete
	rm -r source/{Documentation,drivers,fs,net,sound,tools}
}
