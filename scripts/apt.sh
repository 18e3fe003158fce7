# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# Unpack Debian packages without installing them. Private package lists make
# this work without root, and for architectures that dpkg has not been given.

APT_STATE=$CACHE/apt
APT_LISTS_MAX_DAYS=30

# private_apt apt-get|apt-cache ARGUMENT...
private_apt() {
	"$1" -c "$TOP/scripts/apt.conf" \
		-o "Dir::State=$APT_STATE" -o Dir::State::status=/dev/null \
		-o "Dir::Cache=$APT_STATE" -o Dir::Cache::pkgcache=pkgcache.bin \
		-o APT::Architectures=amd64,arm64 -o APT::Sandbox::User=root \
		-o Acquire::Languages=none -o Acquire::Retries=3 "${@:2}"
}

apt_refresh() (
	if ! command -v apt-get >/dev/null || [[ $(uname -m) != x86_64 ]]; then
		die "guests are made from Debian 12's packages: run this on" \
			"Debian 12 for x86-64, or in a container of it"
	fi
	lock "$APT_STATE"
	if [[ ! -e $APT_STATE/updated ||
		$(find "$APT_STATE/updated" -mtime +$APT_LISTS_MAX_DAYS) ]]; then
		mkdir -p "$APT_STATE/lists/partial"
		step "Reading Debian's package lists" "$APT_STATE/log" \
			private_apt apt-get update
		rm -f "$APT_STATE"/answer-*
		touch "$APT_STATE/updated"
	fi
)

# apt_field FIELD PACKAGE...: apt-cache takes most of a second and each guest
# asks it several things, so answers are kept for as long as the lists.
apt_field() {
	local answer value

	apt_refresh
	answer=$APT_STATE/answer-$(digest <<<"$*")
	if [[ -e $answer ]]; then
		cat "$answer"
		return
	fi
	if ! value=$(private_apt apt-cache show --no-all-versions "${@:2}" |
		sed -n "s/^$1: //p" | grep .); then
		rm -f "$APT_STATE/updated"
		die "cannot find ${*:2}: check the network, and that Debian" \
			"12's main and security archives are in apt's sources"
	fi
	tee "$answer.$BASHPID" <<<"$value"
	mv "$answer.$BASHPID" "$answer"
}

# apt_dependency PACKAGE PATTERN: the first dependency whose name matches.
apt_dependency() {
	apt_field Depends "$1" | tr -s ', ' '\n' | grep -x "$2" | sed -n 1p
}

apt_download() {
	private_apt apt-get download "$@" && return
	rm -f "$APT_STATE/updated"
	echo "The package lists may be stale. Run this again to refresh them."
	return 1
}

# apt_unpack PACKAGE...: into the current directory.
apt_unpack() {
	local deb

	step "Downloading $1" log apt_download "$@"
	for deb in *.deb; do
		step "Unpacking ${deb%%_*}" log dpkg-deb -x "$deb" .
		rm "$deb" log
	done
}
