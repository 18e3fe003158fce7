# SPDX-License-Identifier: MIT
# shellcheck shell=bash disable=SC2034,SC2154
# What "make test" runs. A job prints the output of "program" on stdout.

. "$TOP/scripts/apt.sh"
. "$TOP/scripts/packages.sh"
. "$TOP/tests/runner/guests.sh"

LINT_JOBS=(style tidy warnings)
HOST_JOBS=(host asan tsan vulkan fuzz docs install runner released newer
	configs debian-13)

# select_jobs SET: fill "jobs", and "groups" with the packages that they need.
select_jobs() {
	local name

	case $1 in
	all)
		# On a new machine, the rest runs while the debug kernel builds.
		jobs=(debug-kernel "${HOST_JOBS[@]}" "${LINT_JOBS[@]}"
			"${GUEST_JOBS[@]}")
		groups=(all)
		;;
	check)
		jobs=(quick)
		groups=(build check)
		;;
	lint)
		jobs=("${LINT_JOBS[@]}" sparse)
		groups=(archive build check lint vm)
		;;
	machine)
		select_machine
		mapfile -t jobs < <(printf '%s\n' "$MACHINE-$KERNEL" "${GUEST_JOBS[@]}" |
			grep -E "^$MACHINE-$KERNEL(-|$)" | sort -u)
		WHOLE_MACHINE=yes
		groups+=(check)
		[[ $arch != amd64 ]] || groups+=(vm-32bit)
		;;
	*)
		die "unknown set of tests '$1'"
		;;
	esac
	for name in ${ONLY:-}; do
		[[ " ${jobs[*]} " == *" $name "* ]] ||
			die "no job '$name': choose from ${jobs[*]}"
	done
	[[ -z ${ONLY:-} ]] || read -ra jobs <<<"$ONLY"
}

program() {
	"$TOP/tests/runner/program" "$@"
}

# cannot_run TITLE REASON
cannot_run() {
	program tap "$1" echo "1..0 # SKIP cannot run here: $2"
}

# with 'NAME...' TITLE COMMAND...: run COMMAND if those packages or groups are
# there. Where they cannot be installed and are not, TITLE is a skip.
with() {
	local why='' names

	read -ra names <<<"$1"
	[[ " $1 " != *' archive '* ]] || why=$(apt_obstacle)
	if [[ -z $why ]] && ! can_install; then
		why=$(lacking "${names[@]}")
		why=${why:+missing: $why}
	fi
	if [[ $why ]]; then
		cannot_run "$2" "$why"
	else
		"${@:3}"
	fi
}

# script 'NAME...' PROTOCOL TITLE COMMAND...
script() {
	with "$1" "$3" program "${@:2}"
}

lint() {
	local -A needs=([format]=clang-format [checkpatch]='archive perl xz-utils'
		[shellcheck]=shellcheck [python]='flake8 mypy' [licence]=''
		[tidy]='build check clang-tidy' [warnings]='archive vm'
		[sparse]='archive vm sparse')
	local check

	for check; do
		script "git ${needs[$check]}" exitcode "$check" \
			"$TOP/scripts/lint" "$check"
	done
}

# meson_tests VARIANT CONDITION [LABEL WORD...]: a script that runs the tests
# whose suites meet the jq CONDITION, each after "env WORD...". Meson cannot run
# tests in a guest, so the one list that it writes is used everywhere.
meson_tests() {
	local out

	out=$("$TOP/scripts/build-userspace" "$1")
	jq -er --arg run "$TOP/tests/runner/program" --arg out "$out" \
		--arg note "${3:+ ($3)}" '
		def suite($name): any(.suite[]; endswith(":" + $name));
		.[] | select('"$2"') |
		[.env | to_entries[] | "\(.key)=\(.value)"] as $env |
		@sh "cd \(.workdir // $out) && \([$run, .protocol, .name + $note,
			"env"] + $env + $ARGS.positional + .cmd)"
	' "$out/meson-info/intro-tests.json" --args "${@:4}" ||
		die "no tests match $2"
}

# host_tests VARIANT CONDITION [LABEL WORD...]
host_tests() {
	local script

	script=$(meson_tests "$1" "(suite(\"guest\") | not) and $2" "${@:3}")
	D3DCOPY_ADAPTER=in-process sh -c "$script"
}

# The adapter's own tests, and then every other that takes an adapter.
vulkan_tests() {
	local mode on

	host_tests host 'suite("vulkan")'
	script archive tap vulkan-amd tests/vulkan/amd "$BUILD/host"
	for mode in lavapipe card; do
		on_vulkan $mode
		host_tests host '(suite("vulkan") or (.name |
			test("^(abi|bench-.*|cli-planes|layers)$")) | not)' "${on[@]}"
	done
}

debug_kernel() {
	"$TOP/scripts/get-kernel" debug >&2
	# Only this kernel builds the KUnit suites and fault injection.
	KERNEL=debug lint sparse
}

run_job() {
	local host=(with 'build check' "$1" host_tests) guests='archive build vm vm-amd64'

	export ASAN_OPTIONS=detect_stack_use_after_return=1
	export UBSAN_OPTIONS=halt_on_error=1:print_stacktrace=1
	export TSAN_OPTIONS=halt_on_error=1
	cd "$TOP" || return

	case $1 in
	style) lint format checkpatch shellcheck python licence ;;
	tidy | warnings | sparse) lint "$1" ;;
	host) "${host[@]}" host '(suite("vulkan") | not)' ;;
	quick) "${host[@]}" host '(suite("plain") or suite("slow") | not)' ;;
	asan) "${host[@]}" asan '(suite("plain") | not)' ;;
	tsan) "${host[@]}" tsan 'suite("threads")' ;;
	vulkan) with 'build check vulkan' "$1" vulkan_tests ;;
	fuzz) script 'build fuzz' tap fuzz tests/fuzz/run 2 userspace ;;
	released) with "$guests check git" "$1" tests/released/run ;;
	docs) script 'archive docs' exitcode docs scripts/docs ;;
	install)
		script "$guests vm-armhf deb dkms gstreamer install-tests" \
			tap install tests/install/run
		;;
	runner)
		script "$guests" tap runner tests/runner/selftest
		script 'archive archive-tests' tap archive tests/hosts/archive
		script 'archive archive-tests build' tap upgrades tests/hosts/upgrades
		script 'build check' tap no-apt tests/hosts/no-apt
		;;
	newer)
		script 'archive build check' tap directx tests/d3d12/newest
		script 'archive build check gstreamer' tap gstreamer \
			tests/gstreamer/newer
		;;
	configs)
		PROGRAM_DEADLINE=2400 script 'archive vm debug-kernel' tap configs \
			tests/hosts/configs
		;;
	debian-13)
		PROGRAM_DEADLINE=2400 script 'archive debian-13' tap debian-13 \
			tests/hosts/debian-13
		;;
	debug-kernel) with 'archive debug-kernel' "$1" debug_kernel ;;
	*) guest_job "$1" ;;
	esac
}
