# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# What every script shares: paths, messages, progress, locks and the cache.
# Messages go to stderr, so that stdout carries only a script's result.

set -euo pipefail
shopt -s inherit_errexit nullglob

# The top Makefile's variables must not leak into Kbuild.
unset MAKEFLAGS MAKELEVEL MAKEOVERRIDES MFLAGS

TOP=$(realpath "$(dirname "${BASH_SOURCE[0]}")/..")
BUILD=$(realpath -m "${BUILD:-$TOP/build}")
CACHE=${XDG_CACHE_HOME:-~/.cache}/d3dcopy
export BUILD
# shellcheck disable=SC2034
declare -A TRIPLET=([amd64]=x86_64-linux-gnu [i386]=i686-linux-gnu
	[arm64]=aarch64-linux-gnu [armhf]=arm-linux-gnueabihf)

# The tests compile the same sources many times, and so does each new clone.
if [[ -d /usr/lib/ccache && :$PATH: != *:/usr/lib/ccache:* ]] &&
	mkdir -p "$CACHE" 2>/dev/null; then
	export PATH=/usr/lib/ccache:$PATH CCACHE_DIR=$CACHE/ccache
	export CCACHE_DEPEND=1 CCACHE_NOHASHDIR=1 CCACHE_MAXSIZE=4G
fi

# See overlay.sh. What is installed comes first.
OVERLAY=$CACHE/overlay
if [[ :$PATH: != *:$OVERLAY/commands:* ]]; then
	export PATH=$PATH:$OVERLAY/commands
	export PKG_CONFIG_PATH=${PKG_CONFIG_PATH:+$PKG_CONFIG_PATH:}$OVERLAY/pkgconfig
fi

say() {
	printf '%s\n' "$*" >&2
}

die() {
	say "error: $*"
	exit 1
}

# A short digest of stdin, for cache keys.
digest() {
	sha256sum | cut -c-12
}

# Kbuild cannot work in a directory whose name needs quoting.
kbuild_accepts() {
	[[ $1 != *[^[:alnum:]/._+~@-]* ]]
}

# split_words ARRAY TEXT: split as the shell does, but expand nothing.
split_words() {
	mapfile -d '' "$1" < <(xargs -r printf '%s\0' <<<"$2")
	wait $! || die "unbalanced quotes in: $2"
}

# BUILD can name any directory, so each folder that a build makes in it is
# marked, and no other is ever emptied.
OWN_MARK=.made-by-d3dcopy

# is_own DIRECTORY. Release 1.1 marked only meson's, with their settings.
is_own() {
	[[ ! -L $1 && (-e $1/$OWN_MARK || (-e $1/settings && -d $1/meson-private)) ]]
}

# own_directory DIRECTORY: make it, or see that a build did.
own_directory() {
	if [[ -e $1 || -L $1 ]] && ! is_own "$1" &&
		[[ -L $1 || ! -d $1 || $(ls -A "$1") ]]; then
		die "$1 is in the way, and no build of this release made it:" \
			"move or remove it, or choose another BUILD"
	fi
	mkdir -p "$1"
	touch "$1/$OWN_MARK"
}

# empty_directory DIRECTORY: the same, but with nothing in it.
empty_directory() {
	own_directory "$1"
	find "$1" -mindepth 1 ! -name $OWN_MARK -delete
}

# lock PATH: hold PATH's lock until this shell or subshell ends.
lock() {
	local fd

	mkdir -p "$(dirname "$1")"
	exec {fd}>"$1.lock"
	if ! flock -w 5 "$fd"; then
		say "Waiting for another build of ${1##*/}"
		flock "$fd"
	fi
}

# step TITLE LOG COMMAND...: run quietly into LOG. A slow command shows its
# progress, and one that fails shows the end of its output.
step() {
	local title=$1 log=$2 start=$SECONDS status=0 pause=2 fd
	shift 2

	: >"$log"
	exec {fd}> >(
		while read -rt "$pause" || (($? > 128)); do
			say "$title ($((SECONDS - start)) s)" \
				"$(tail -n1 "$log" | tr -s ' ' | cut -c-70)"
			pause=15
		done
	)
	"$@" >>"$log" 2>&1 </dev/null {fd}>&- || status=$?
	exec {fd}>&-
	if ((status)); then
		sed -E '/^(\[[0-9/]+\]|  (AR|CC|CHECK|LD)) /d' "$log" |
			tail -n 40 >&2
		die "$title failed; the whole log is $log"
	fi
}

# cached NAME COMMAND...: print the path of a cache entry, first running
# COMMAND in an empty directory if there is none. An entry appears whole or
# not at all.
cached() (
	entry=$CACHE/$1
	shift

	if [[ ! -d $entry ]]; then
		kbuild_accepts "$CACHE" ||
			die "the kernel cannot be built in '$CACHE':" \
				"set XDG_CACHE_HOME to a path without spaces"
		lock "$entry"
	fi
	if [[ ! -d $entry ]]; then
		rm -rf "$entry.partial"
		mkdir "$entry.partial"
		(cd "$entry.partial"; "$@" >&2)
		mv "$entry.partial" "$entry"
	fi
	echo "$entry"
)
