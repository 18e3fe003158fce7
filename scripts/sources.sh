# SPDX-License-Identifier: MIT
# shellcheck shell=bash disable=SC2034
# The source tree as packages see it.

# tests/install checks that dkms.conf and debian/changelog agree.
VERSION=$(sed -n "s/^  version: '\(.*\)',$/\1/p" "$TOP/meson.build")

# copy_sources DIRECTORY [PATH...]: the project's files, and no build products.
copy_sources() {
	local directory=$1
	shift

	mkdir -p "$directory"
	tar -C "$TOP" -c --exclude-vcs --exclude=./build \
		--exclude="./${BUILD#"$TOP"/}" "${@:-.}" |
		(umask 022; tar -C "$directory" -x --no-same-owner \
			--no-same-permissions)
}

# Make PREFIX and DESTDIR absolute. Some shells leave the tilde in
# "make PREFIX=~/dir" alone.
resolve_prefix() {
	PREFIX=${PREFIX:-/usr/local}
	PREFIX=$(realpath -ms "${PREFIX/#\~/$HOME}")
	DESTDIR=${DESTDIR:+$(realpath -ms "${DESTDIR/#\~/$HOME}")}
	export PREFIX DESTDIR
}
