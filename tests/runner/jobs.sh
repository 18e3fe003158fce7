# SPDX-License-Identifier: MIT
# shellcheck shell=bash disable=SC2034,SC2154
# What "make test" runs. A job prints the output of "program" on stdout.

. "$TOP/tests/runner/guests.sh"

LINT_JOBS=(style tidy warnings)
HOST_JOBS=(host asan tsan fuzz docs install runner)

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
		groups=(build check lint vm)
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

lint() {
	local check

	for check; do
		program exitcode "$check" "$TOP/scripts/lint" "$check"
	done
}

# meson_tests VARIANT CONDITION [VARIABLE=VALUE]: a script that runs the tests
# whose suites meet the jq CONDITION. Meson cannot run tests in a guest, so the
# one list that it writes is used everywhere.
meson_tests() {
	local out

	out=$("$TOP/scripts/build-userspace" "$1")
	jq -er --arg run "$TOP/tests/runner/program" --arg out "$out" \
		--arg extra "${3:-}" '
		def suite($name): any(.suite[]; endswith(":" + $name));
		.[] | select('"$2"') |
		[.env | to_entries[] | "\(.key)=\(.value)"] as $env |
		([$extra] - [""]) as $extra |
		@sh "cd \(.workdir // $out) && \([$run, .protocol,
			([.name] + $extra | join(" ")), "env"] + $env + $extra + .cmd)"
	' "$out/meson-info/intro-tests.json" || die "no tests match $2"
}

# host_tests VARIANT CONDITION
host_tests() {
	local script

	script=$(meson_tests "$1" "(suite(\"guest\") | not) and $2")
	D3DCOPY_ADAPTER=in-process sh -c "$script"
}

run_job() {
	export ASAN_OPTIONS=detect_stack_use_after_return=1
	export UBSAN_OPTIONS=halt_on_error=1:print_stacktrace=1
	export TSAN_OPTIONS=halt_on_error=1
	cd "$TOP" || return

	case $1 in
	style) lint format checkpatch shellcheck python licence ;;
	tidy | warnings | sparse) lint "$1" ;;
	host) host_tests host true ;;
	quick) host_tests host '(suite("plain") or suite("slow") | not)' ;;
	asan) host_tests asan '(suite("plain") | not)' ;;
	tsan) host_tests tsan 'suite("threads")' ;;
	fuzz) FUZZ_SECONDS=2 program tap fuzz tests/fuzz/run ;;
	docs) program exitcode docs scripts/docs ;;
	install) program tap install tests/install/run ;;
	runner) program tap runner tests/runner/selftest ;;
	debug-kernel)
		scripts/get-kernel debug >&2
		# Only this kernel builds the KUnit suites and fault injection.
		KERNEL=debug lint sparse
		;;
	*) guest_tests "$1" ;;
	esac
}
