# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# The overlay holds packages of the host's own suite, unpacked and not
# installed. Debian ties a -dev package to one exact version of its library, so
# once the archive has dropped the host's, apt could install it only by upgrading.
# lib.sh makes the overlay's commands and pkg-config files visible.

overlay_packages() {
	cat "$OVERLAY/packages" 2>/dev/null || true
}

# overlay_adapt: make what was unpacked in the current directory work from
# $OVERLAY, on top of the host's libraries.
overlay_adapt() {
	local found=(usr/lib/*-linux-*) libdir link target file perl

	libdir=${found[0]:-usr/lib}
	# A -dev package's links lead to a library that the host has.
	while read -r link; do
		target=$(cd "${link%/*}" && realpath -ms "$(readlink "${link##*/}")")
		target=${target#"$PWD"}
		[[ -e $OVERLAY$target ]] || ln -sfn "$target" "$link"
	done < <(find . -xtype l)

	mkdir -p commands pkgconfig
	for file in {"$libdir",usr/share}/pkgconfig/*.pc; do
		# Plugins are installed on the host.
		sed -E -e "s|=/usr|=${OVERLAY// /\\\\ }/usr|" \
			-e "s|^(pluginsdir=)\\\$\\{libdir\\}|\\1/$libdir|" \
			"$file" >"pkgconfig/${file##*/}"
	done

	perl=$(perl -e 'print join ":", map "$ARGV[0]$_", @INC' "$OVERLAY")
	for file in usr/bin/*; do
		printf '#!/bin/bash\nPERL5LIB=%q LD_LIBRARY_PATH=%q exec %q "$@"\n' \
			"$perl" "$OVERLAY/$libdir" "$OVERLAY/$file" >"commands/${file##*/}"
		chmod +x "commands/${file##*/}"
	done
}

# overlay_add PACKAGE...: they are listed only once they are whole.
overlay_add() (
	lock "$OVERLAY"
	work=$(mktemp -d)
	trap 'rm -rf "$work"' EXIT
	cd "$work" || exit
	step "Downloading packages" "$OVERLAY.log" \
		apt-get -o Acquire::Retries=3 -o APT::Sandbox::User=root download "$@"
	for deb in *.deb; do
		dpkg-deb -x "$deb" root
	done
	(cd root && overlay_adapt)
	mkdir -p "$OVERLAY"
	cp -a --remove-destination root/. "$OVERLAY"
	printf '%s\n' "$@" >>"$OVERLAY/packages"
)
