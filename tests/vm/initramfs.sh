# SPDX-License-Identifier: MIT
# shellcheck shell=bash disable=SC2153,SC2154
# Fill $root with the guest's files. A file from the host keeps its path, so
# that paths in commands, programs and meson's test list hold in both.

guest_path=/usr/sbin:/usr/bin:/sbin:/bin

# set_variable NAME VALUE: in the guest's environment.
set_variable() {
	printf "export %s='%s'\n" "$1" "${2//\'/\'\\\'\'}" >>"$root/vm/environment"
}

add_files() {
	(($# == 0)) || cp -RL --parents -t "$root" -- "$@"
}

# add_programs DIRECTORY: its programs and shared libraries.
add_programs() {
	local files file

	mapfile -d '' files < <(find "$1" -name 'meson-*' -prune -o \
		-name '*.p' -prune -o \( -type f -executable -o \
		-type l -name '*.so*' \) -print0)
	((${#files[@]})) || return 0
	cp -P --parents -t "$root" -- "${files[@]}"
	for file in "${files[@]}"; do
		[[ :$guest_path: == *:"${file%/*}":* ]] || guest_path+=:${file%/*}
	done
}

# Copy every library that the guest's programs need, and then theirs.
add_libraries() {
	local triplet=${TRIPLET[$arch]} strip=strip programs name directory
	local directories=("/usr/lib/$triplet")

	if [[ $arch != amd64 ]]; then
		strip=$triplet-strip
		directories=("/usr/$triplet/lib"
			"$("$TOP/scripts/get-root" sysroot "$arch")/usr/lib/$triplet")
	fi
	mapfile -d '' programs < <(find "$root" -type f -executable -print0)
	# Scripts are among them, and both tools say so.
	$strip --strip-debug "${programs[@]}" 2>/dev/null || true
	while ((${#programs[@]})); do
		set -- "${programs[@]}"
		programs=()
		# glibc loads libgcc_s by itself, when a thread exits.
		for name in libgcc_s.so.1 $(readelf -d "$@" 2>/dev/null |
			sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p' | sort -u); do
			[[ ! -e $root/lib/$name && $name != libd3dcopy* ]] || continue
			for directory in "${directories[@]}"; do
				[[ -e $directory/$name ]] || continue
				cp "$directory/$name" "$root/lib"
				programs+=("$root/lib/$name")
				break
			done
		done
	done
}

add_base() {
	local guest

	guest=$("$TOP/scripts/get-root" guest "$arch")
	mkdir -p "$root"/{bin,dev,etc,home/user,lib,proc,sbin,sys,tmp,usr/{bin,sbin},vm}
	chmod 1777 "$root/tmp" "$root/home/user"
	ln -s lib "$root/lib64"
	# Debian 13 moved them to /usr.
	cp "$guest"/{,usr/}bin/busybo[x] "$root/bin"
	cp "$guest"/{,usr/}bin/bash-stati[c] "$root/bin/bash"
	ln -s busybox "$root/bin/sh"
	cp "$TOP/tests/vm/init" "$root"
	printf '%s\n' root:x:0:0::/:/bin/sh \
		user:x:1000:1000::/home/user:/bin/sh \
		outsider:x:1001:1001::/tmp:/bin/sh >"$root/etc/passwd"
	printf '%s\n' root:x:0: render:x:105:user user:x:1000: \
		outsider:x:1001: >"$root/etc/group"
}

add_kernel_modules() {
	local modules=("$kernel"/lib/modules/*) load=(vgem)

	cp -R "$kernel/lib/modules" "$root/lib"
	/sbin/depmod -b "$root" "${modules[0]##*/}" 2>/dev/null
	[[ $KERNEL == debug ]] || load=("${modules[0]}"/*.ko)
	load=("${load[@]##*/}")
	set_variable VM_MODULES "${load[*]%.ko}"
}

add_module() {
	local out options

	split_words options "${MODULE_OPTIONS:-}"
	out=$("$TOP/scripts/build-module" "$flavour" "${options[@]}")
	cp "$out"/d3dcopy{,_exporte[r]}.ko "$root"
	[[ $KERNEL != debug ]] || install -Dt "$root/kunit" -m644 "$out"/*_kunit.ko
}

add_selftests() {
	local out

	out=$("$TOP/scripts/build-selftests" "$1" "${@:3}")
	mkdir -p "$root/$2"
	(cd "$out" && find . -type f -executable -exec cp --parents -t "$root/$2" {} +)
}

# add_userspace VARIANT [NINJA TARGET...]
add_userspace() {
	local out

	[[ $arch == amd64 ]] || set -- "$arch" "${@:2}"
	out=$("$TOP/scripts/build-userspace" "$@")
	add_programs "$out"
	[[ -e $root/build ]] || ln -s "$out" "$root/build"
}

add_tests() {
	add_files "$TOP/tests"
	ln -s "$TOP/tests" "$root/vm/tests"
	[[ -e $root/src ]] || ln -s "$TOP" "$root/src"
	if [[ -d ${D3DCOPY_REFERENCE_DATA:-} ]]; then
		cp -RL "$D3DCOPY_REFERENCE_DATA" "$root/vm/data"
		set_variable D3DCOPY_REFERENCE_DATA /vm/data
	fi
}

add_part() {
	case $1 in
	module) add_module ;;
	selftests) add_selftests "$arch" selftests ;;
	selftests32) add_selftests i386 selftests/32 GROUPS='quick load' ;;
	tool) add_userspace release userspace/cli/d3dcopy ;;
	userspace) add_userspace host "${targets[@]}" ;;
	tests) add_tests ;;
	none) ;;
	*) die "unknown part '$1' in WITH" ;;
	esac
}
