# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# How get-kernel finds and unpacks one of Debian's own kernels. Meta-packages
# are never asked: for hours at a time they name a release that is half gone.

# What every guest loads, and what it is only given.
BOOT_MODULES=(bcm2835_wdt drm_buddy drm_exec drm_shmem_helper gpu-sched gpu_buddy
	system_heap cma_heap udmabuf vgem virtio_console virtio_pci)
OPTIONAL_MODULES=(vivid)
declare -A DEVICE_TREES=([raspi3]=bcm2837-rpi-3-b.dtb
	[exynos]=exynos4210-smdkv310.dtb)

# suites_of SERIES: where Debian keeps it.
suites_of() {
	case $1 in
	6.1 | 6.12) echo bookworm ;;
	*) echo trixie-backports sid ;;
	esac
}

# whole_releases SERIES FLAVOUR <NAMES: "RELEASE PACKAGE..." for each release
# that has its headers and an image. From 6.19 an image is three packages.
whole_releases() {
	awk -v series="$1" -v flavour="$2" '
	function first(choices,    names, i) {
		split(choices, names)
		for (i = 1; i in names; i++)
			if (names[i] in have)
				return names[i]
	}
	{ have[$1] = 1 }
	END {
		for (name in have) {
			if (name !~ "^linux-headers-[0-9.]+(-[0-9]+|[+]deb[0-9+]+)?-" flavour "$")
				continue
			r = substr(name, length("linux-headers-") + 1)
			if (series != "latest" && index(r, series ".") != 1)
				continue
			image = first("linux-binary-" r " linux-binary-unsigned-" r \
				" linux-binary-" r "-unsigned")
			if (image && first("linux-modules-" r) && first("linux-base-" r))
				image = image " linux-modules-" r " linux-base-" r
			else if (!first("linux-modules-" r))
				image = first("linux-image-" r " linux-image-" r "-unsigned")
			else
				continue
			if (image)
				print r, name, image
		}
	}'
}

# offer_stock LISTS: for apt_cached. A kernel comes with its suite's compiler.
offer_stock() {
	local arch=${1#*/} names release packages depends common gcc tools

	names=$(apt_ask "$1" apt-cache pkgnames linux-)
	while read -r release packages; do
		packages="${packages// /:$arch }:$arch"
		depends=$(apt_field "$1" Depends "${packages%% *}")
		[[ $depends =~ linux-headers-[^\ ,]*-common ]] || continue
		common=${BASH_REMATCH[0]}
		grep -qFx "$common" <<<"$names" || continue
		[[ $depends =~ gcc-[0-9]+ ]] || continue
		gcc=${BASH_REMATCH[0]}
		[[ $arch == amd64 ]] || gcc+=-${TRIPLET[$arch]}
		[[ $depends =~ linux-kbuild-[^\ ,]* ]] || continue
		tools=$(apt_closure "$1" "${BASH_REMATCH[0]}" "$gcc")
		[[ -z $tools ]] || echo "$release $packages $common ${tools//$'\n'/ }"
	done < <(whole_releases "$series" "${arch/armhf/armmp}" <<<"$names")
}

# Have the compiler and Kbuild's programs start through the C library that was
# unpacked with them, which may be newer than the host's. A chroot needs root.
wrap_programs() {
	local home=$1 libraries loader program

	libraries=$home/usr/lib/x86_64-linux-gnu:$home/lib/x86_64-linux-gnu
	loader=$(find . -type f -name ld-linux-x86-64.so.2)
	while IFS= read -r program; do
		cmp -sn4 "$program" <(printf '\177ELF') || continue
		mv "$program" "$program.elf"
		cat >"$program" <<-EOF
			#!/bin/sh
			PATH=$home/usr/bin:\$PATH exec $home/$loader \\
			--library-path $libraries --argv0 "\$0" $home/$program.elf "\$@"
		EOF
		chmod +x "$program"
	done < <(find usr/{bin,lib,libexec} -type f -executable ! -name '*.so*' \
		2>/dev/null)
}

# keep_module DIRECTORY NAME: with those that it needs, and uncompressed to
# spare the guests' time. One that is built in, or absent, has no file.
keep_module() {
	local file needed

	file=$(grep -m1 -E "/${2//[-_]/[-_]}\.ko" package/modules) || return 0
	[[ -e $file ]] || return 0
	needed=$(/sbin/modinfo -F depends "$file")
	mkdir -p "$1"
	mv "$file" "$1"
	for file in ${needed//,/ }; do
		keep_module "$1" "$file"
	done
}

# unpack_stock RELEASE
unpack_stock() {
	local home=${PWD%.partial} modules=guest/lib/modules/$1 name

	mkdir package
	for name in image binary modules base-"$1"; do
		(cd package && apt_unpack "linux-$name")
	done
	find package -name 'vmlinuz*' -type f -exec mv {} image \;
	for name in "${!DEVICE_TREES[@]}"; do
		find package -name "${DEVICE_TREES[$name]}" -exec mv {} "$name.dtb" \;
	done
	find package -name '*.ko*' >package/modules
	for name in "${BOOT_MODULES[@]}"; do
		keep_module "$modules" "$name"
	done
	for name in "${OPTIONAL_MODULES[@]}"; do
		keep_module "$modules/optional" "$name"
	done
	find guest -name '*.xz' -exec unxz {} +
	rm -r package

	apt_unpack
	wrap_programs "$home"
	rm -rf {,usr/}lib/modules usr/share
	mkdir -p lib
	mv guest/lib/modules lib
	rm -r guest
	ln -s "usr/src/linux-headers-$1" build
	# Debian names the other half of the headers by its installed path.
	sed -i "s|/usr/src/|$home&|" build/Makefile
	cat >>build/.kernelvariables <<-EOF
		override CROSS_COMPILE = $home/usr/bin/${TRIPLET[$arch]}-
		PAHOLE = true
	EOF
}

# stock_kernel SERIES ARCHITECTURE: print its directory.
stock_kernel() {
	local series=$1 arch=$2 suites key

	suites=$(suites_of "$series")
	key=$(digest <<<"${BOOT_MODULES[*]} ${OPTIONAL_MODULES[*]} ${DEVICE_TREES[*]}")
	apt_cached "linux-$series-$arch-$key" \
		"a release of Linux ($series, $arch) with linux-headers and linux-image or linux-binary, signed or not" \
		"${suites// //$arch }/$arch" offer_stock unpack_stock
}
