# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# How get-kernel builds the debug kernel. That is the largest part of a first
# "make test", so the build is trimmed wherever the module's tests lose nothing.

DEBUG=$TOP/tests/vm/debug-kernel
# Lockdep's own bookkeeping is most of the debug kernel's work. KASAN still
# checks the locks themselves, in the code that takes them.
UNCHECKED=(KASAN_SANITIZE_{lockdep,trace_preemptirq,context_tracking}.o)
# The module calls nothing in these, and KASAN nearly doubles their build time.
UNCHECKED_FOLDERS=(net fs/proc kernel/cgroup
	drivers/{clk,clocksource,gpio,i2c,irqchip,pinctrl,rtc,tty,virtio})
# Guests spend little time in these. Compiled for size, and with KASAN's checks
# as calls, they build in three quarters of the time.
COLD_FOLDERS=(drivers fs net kernel/{cgroup,module,power,printk,trace})
# The history of each macro only adds notes to warnings, and takes a fifth of
# the compiler's memory.
DEBUG_CFLAGS=-ftrack-macro-expansion=0

# All that decides what is built, for the cache's key.
debug_recipe() {
	sed '/^\s*#/d' "${BASH_SOURCE[0]}" "$DEBUG"/{Kconfig,config}
}

adapt_source() {
	local folder

	cat "$DEBUG/Kconfig" >>build/Kconfig
	# Only TCP uses this file, and in 6.12.121 it does not link without TCP.
	sed -i 's/ request_sock\.o//' build/net/core/Makefile
	find "${UNCHECKED_FOLDERS[@]/#/build/}" -name Makefile \
		-exec sed -i '$a KASAN_SANITIZE := n' {} +
	for folder in "${COLD_FOLDERS[@]}"; do
		cat >>"build/$folder/Makefile" <<-EOF
			subdir-ccflags-y += -Os
			CFLAGS_KASAN += --param asan-instrumentation-with-call-threshold=0
		EOF
	done
}

build_debug() {
	local make=(make -C build -j"$(nproc)" ARCH=arm64
		CROSS_COMPILE=aarch64-linux-gnu-) modules

	say "Building the debug kernel. This is done once, and takes several" \
		"minutes."
	export CCACHE_DISABLE=1
	mkdir build
	unpack_source build
	adapt_source
	cp "$DEBUG/config" .
	step "Configuring the debug kernel" log \
		"${make[@]}" KCONFIG_ALLCONFIG="$PWD/config" allnoconfig
	if grep ^CONFIG_ config | grep -vxFf build/.config; then
		die "Kconfig dropped the options above from $DEBUG/config"
	fi
	step "Building the debug kernel" log "${make[@]}" KCFLAGS="$DEBUG_CFLAGS" \
		"${UNCHECKED[@]/%/=n}" Image modules "broadcom/$RASPI3_DTB"

	mv build/arch/arm64/boot/Image image
	mv "build/arch/arm64/boot/dts/broadcom/$RASPI3_DTB" raspi3.dtb
	modules=lib/modules/$(<build/include/config/kernel.release)
	mkdir -p "$modules"
	find build -name '*.ko' -exec mv -t "$modules" {} +
	rm -r build/{Documentation,drivers,fs,net,sound,tools,.tmp_*}
}
