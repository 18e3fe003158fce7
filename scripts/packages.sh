# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# The lists in scripts/packages. A line is a Debian package, then what shows on
# any system that it is there: a command, a pkg-config file, a path, or "-" for
# no need to look. By default that is the command of the same name.

can_install() {
	[[ -z ${SKIP_PACKAGES:-} ]] && command -v apt-get >/dev/null
}

# packages_in NAME...: their lines. A name is a group, one package, or "all".
packages_in() (
	cd "$TOP/scripts/packages" || exit
	for name; do
		if [[ $name == all ]]; then
			cat -- *
		elif [[ -f $name ]]; then
			cat "$name"
		else
			awk -v name="$name" '$1 == name { print; found = 1 }
				END { exit !found }' ./* || die "no package '$name'"
		fi
	done | sed '/^#/d; /^$/d' | sort -u
)

is_present() {
	case $1 in
	-) ;;
	*.pc) pkg-config --exists "${1%.pc}" ;;
	/*) compgen -G "$1" ;;
	*) PATH+=:/usr/sbin:/sbin command -v "$1" ;;
	esac >/dev/null 2>&1
}

# lacking NAME...: on one line, those of their packages that are not there.
lacking() {
	local package sign

	packages_in "$@" | while read -r package sign; do
		is_present "${sign:-$package}" || echo "$package${sign:+ ($sign)}"
	done | paste -sd, | sed 's/,/, /g'
}
