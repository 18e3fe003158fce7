# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# Unpack Debian's packages into the cache without installing them. Private
# package lists make this work without root, and for suites and architectures
# that the host does not have. A set of lists is named SUITE/ARCHITECTURE, and
# has amd64's packages too.

APT_STATE=$CACHE/apt-lists
APT_KEYRING=${DEBIAN_KEYRING:-/usr/share/keyrings/debian-archive-keyring.gpg}
APT_LISTS_MAX_MINUTES=$((30 * 24 * 60))
# Spares an offline machine a time-out at each of a test run's many look-ups.
APT_RETRY_MINUTES=10

# private_apt LISTS apt-get|apt-cache ARGUMENT...
private_apt() {
	local state=$APT_STATE/$1 prefer=()

	[[ $1 != *-backports/* ]] || prefer=(-o "APT::Default-Release=${1%/*}")
	LC_ALL=C "$2" -c "$TOP/scripts/apt.conf" "${prefer[@]}" \
		-o "Dir::Etc::SourceList=$state/sources.list" \
		-o "Dir::State=$state" -o "Dir::Cache=$state" \
		-o "APT::Architectures=amd64,${1#*/}" "${@:3}"
}

# host_mirror LABEL: the address of that archive in the host's own settings.
host_mirror() {
	local name=debian

	[[ $1 == Debian ]] || name=debian-security
	# shellcheck disable=SC2016 # apt's own syntax
	{
		apt-get indextargets --format '$(REPO_URI)' "Label: $1"
		# Labels are known only once the host's lists have been read.
		apt-get indextargets --format '$(REPO_URI)' --no-release-info \
			'Component: main' | grep -E "/$name(\.list)?/$" || true
	} | sed -n '1s|/$||p'
}

# Why this host cannot use Debian's packages, if it cannot.
apt_obstacle() {
	if ! command -v apt-get >/dev/null || [[ $(uname -m) != x86_64 ]]; then
		echo "Debian's packages need apt on x86-64: use a Debian container"
	elif [[ -z ${DEBIAN_MIRROR:-$(host_mirror Debian)} ]]; then
		echo "apt's sources name no archive of Debian's: set DEBIAN_MIRROR" \
			"and DEBIAN_SECURITY_MIRROR to a mirror's addresses"
	fi
}

# apt_sources SUITE: with the suites that it adds to, and their updates.
apt_sources() {
	local base=${1%-backports} deb="deb [signed-by=$APT_KEYRING]"
	local obstacle main security

	obstacle=$(apt_obstacle)
	[[ -z $obstacle ]] || die "$obstacle"
	main=${DEBIAN_MIRROR:-$(host_mirror Debian)}
	security=${DEBIAN_SECURITY_MIRROR-$(host_mirror Debian-Security)}
	echo "$deb $main $base main"
	[[ $1 == "$base" ]] || echo "$deb $main $1 main"
	[[ $1 == sid || -z $security ]] || echo "$deb $security $base-security main"
}

# newer_than MINUTES FILE
newer_than() {
	[[ -e $2 && $(find "$2" -mmin "-$1") ]]
}

# apt_refresh LISTS [stale]: read them again if they are old, or known to be
# stale. Where that fails, the old ones serve.
apt_refresh() (
	state=$APT_STATE/$1

	lock "$state"
	! newer_than $APT_RETRY_MINUTES "$state/failed" || return 0
	[[ ${2:-} ]] || ! newer_than $APT_LISTS_MAX_MINUTES "$state/updated" ||
		return 0

	mkdir -p "$state/lists/partial"
	apt_sources "${1%/*}" >"$state/sources.list"
	rm -f "$state"/{answer-*,failed}
	say "Reading Debian's package lists ($1)"
	if private_apt "$1" apt-get update --error-on=any >"$state/log" 2>&1; then
		touch "$state/updated"
	else
		grep '^[EW]:' "$state/log" | tee "$state/failed" | sed 3q >&2 || true
	fi
)

# apt_ask LISTS apt-get|apt-cache ARGUMENT...: the output, or nothing if it
# fails. Each takes up to a second, so answers last as long as the lists.
apt_ask() {
	local answer

	answer=$APT_STATE/$1/answer-$(digest <<<"${*:2}")
	if [[ ! -e $answer ]]; then
		private_apt "$@" >"$answer.$BASHPID" 2>/dev/null ||
			: >"$answer.$BASHPID"
		mv "$answer.$BASHPID" "$answer"
	fi
	cat "$answer"
}

# apt_field LISTS FIELD PACKAGE...
apt_field() {
	apt_ask "$1" apt-cache show --no-all-versions "${@:3}" |
		sed -n "s/^$2: //p"
}

# apt_closure LISTS PACKAGE...: those and all that they depend on.
apt_closure() {
	apt_ask "$1" apt-get install --simulate --no-install-recommends "${@:2}" |
		awk '$1 == "Inst" { print $2 }'
}

# apt_download DIRECTORY LISTS PACKAGE...: false if any cannot be had.
apt_download() {
	rm -rf "$1"
	mkdir -p "$1"
	say "Downloading $3"
	(cd "$1" && private_apt "$2" apt-get download "${@:3}" >log 2>&1) && return
	grep -m1 '^E:' "$1/log" >&2 || true
	rm -r "$1"
	return 1
}

# apt_unpack [PREFIX]: into the current directory, what apt_cached downloaded,
# or the packages of it whose names start so. Each is unpacked once.
apt_unpack() {
	local deb

	for deb in "$APT_DOWNLOADS/${1:-}"*.deb; do
		dpkg-deb -x "$deb" .
		rm "$deb"
	done
}

# apt_cached NAME WANTED 'LISTS...' OFFERS FILL: print the path of a cache entry
# that is made from packages.
#
# "OFFERS LISTS" prints a line "VERSION PACKAGE..." for each choice that those
# lists hold. The highest version that is cached or can be downloaded is taken,
# and "FILL VERSION" makes its entry. Failing all, any entry of that NAME will
# do. WANTED says in words what OFFERS looks for.
apt_cached() (
	name=$1 wanted=$2 offers=$4 fill=$5
	read -ra all_lists <<<"$3"
	APT_DOWNLOADS=$CACHE/$name.downloads

	list_offers() {
		for lists in "${all_lists[@]}"; do
			apt_refresh "$lists" "$1"
			"$offers" "$lists" | sed "s|^|$lists |"
		done | sort -sVr -k2,2
	}

	lock "$CACHE/$name"
	for stale in '' stale; do
		choices=$(list_offers "$stale")
		while read -r lists version packages && [[ $lists ]]; do
			entry=$name@${version//+/-}
			# shellcheck disable=SC2086 # a list of names
			if [[ -d $CACHE/$entry ]] ||
				apt_download "$APT_DOWNLOADS" "$lists" $packages; then
				cached "$entry" "$fill" "$version"
				rm -rf "$APT_DOWNLOADS"
				return
			fi
			# Fresh lists may hold a newer one than the next.
			[[ $stale ]] || break
		done <<<"$choices"
	done

	entry=$(find "$CACHE" -maxdepth 1 -type d -name "$name@*" \
		! -name '*.partial' -printf '%T@ %p\n' | sort -nr | sed -n '1s/^[^ ]* //p')
	why="Debian's ${all_lists[*]} lists none"
	[[ -z $choices ]] || why="the archive lists one, but it cannot be downloaded"
	for lists in "${all_lists[@]}"; do
		[[ ! -e $APT_STATE/$lists/failed ]] ||
			why="the lists of $lists cannot be read; see $APT_STATE/$lists/log"
	done
	if [[ -z $entry ]]; then
		# Whoever mends the cause should not have to wait.
		for lists in "${all_lists[@]}"; do
			rm -f "$APT_STATE/$lists/failed"
		done
		die "looked for $wanted: none is cached, and $why"
	fi
	say "Using the cached ${entry##*/}: $why"
	echo "$entry"
)
