# SPDX-License-Identifier: MIT
# shellcheck shell=bash disable=SC2034,SC2154
# The jobs that run in a guest.

. "$TOP/tests/vm/machines.sh"
. "$TOP/tests/vulkan/mesa.sh"

# Each guest, as MACHINE-KERNEL[-VARIATION], and what it runs. "programs" is
# meson's tests through the module, "library" and "sharing" are parts of those,
# and "in-process" is the sharing tests without the module. "vulkan" is
# below, and tests/vm/suites.sh has the other names. The debug kernel is slow,
# and is given what needs it.
# The first arm64 guest starts early, so that no other waits for its builds, and
# the shortest come last, so that no CPU waits for the end.
GUEST_TABLE='
x86-6.12             programs in-process quick 32/quick 32/load unplug system final
raspi3-6.12          quick programs engines load unplug
exynos-6.12          quick programs engines load unplug system final
x86-latest           programs in-process quick 32/quick load unplug system final
versal-debug         stress quick programs engines load fault unplug system final
radeon-debug         stress quick library load fault unplug system final
x86-debug            stress quick sharing kunit load fault unplug system final
x86-6.12-vulkan      vulkan
x86-6.1              library quick load unplug system final
exynos-6.1           quick library engines
radeon-6.12          quick programs engines unplug
radeon-latest        quick library engines system final
raspi3-latest        quick library engines system final
raspi3-6.12-swiotlb  quick library
versal-debug-swiotlb quick library system/unbind system/reload final
x86-debug-kmemleak   fault final
raspi3-debug         fault system final
raspi3-6.12-icount   instructions'
mapfile -t GUEST_JOBS < <(awk 'NF { print $1 }' <<<"$GUEST_TABLE")

guest_job() {
	local variation

	export MACHINE KERNEL
	IFS=- read -r MACHINE KERNEL variation <<<"$1"
	select_machine
	[[ $arch != amd64 ]] || groups+=(vm-32bit)
	[[ $variation != vulkan ]] || groups+=(vulkan)
	with "${groups[*]} check" "$1" guest_tests "$1"
}

# on_vulkan lavapipe|card [VARIABLE=VALUE]: set "on" to the LABEL and WORDs that
# move a test to the Vulkan adapter.
on_vulkan() {
	on=("$1${2:+, newer Mesa}" "${@:2}" "$TOP/tests/vulkan/with" "$1"
		"$BUILD/host/tests/vulkan")
}

# Only the newer lavapipe takes dma-bufs, and only through the card are its
# sync_files used. The host's own reaches a dma-buf through a mapping.
vulkan_script() {
	local newer=D3DCOPY_TEST_MESA=$1 on

	on_vulkan card "$newer"
	meson_tests host 'suite("sharing") or .name == "frames-vivid"' "${on[@]}"
	echo_program tap "vulkan-tests (${on[0]})" env "${on[@]:1}" vulkan-tests imports peers
	echo_program exitcode "selftest (${on[0]})" env "${on[@]:1}" \
		env -u D3DCOPY_ADAPTER d3dcopy selftest
	on_vulkan lavapipe "$newer"
	meson_tests host '.name == "library-sharing"' "${on[@]}"
	on_vulkan card
	echo_program tap 'vulkan-tests (card)' "${on[@]:1}" vulkan-tests \
		'imports/*_dmabuf*' peers
}

echo_program() {
	jq -nr '$ARGS.positional | @sh' --args -- "$TOP/tests/runner/program" "$@"
}

# guest_tests JOB
guest_tests() {
	local variant=host suites suite mesa why
	local in_guest='(suite("host") or suite("plain") | not)'

	export CMD='' APPEND='' MODARGS='' QEMU_ARGS='' DEADLINE=1800
	export WITH='module userspace tests'
	[[ $arch == amd64 ]] || variant=$arch
	suites=$(sed -n "s/^$1  *//p" <<<"$GUEST_TABLE")
	if [[ ${WHOLE_MACHINE:-} && -z $variation ]]; then
		[[ $suites == *programs* ]] || suites="programs ${suites/library/}"
		[[ $suites == *quick* ]] || suites="quick $suites"
	fi
	[[ $variation == @(icount|vulkan) ]] || WITH+=' selftests'
	[[ $suites != *32/* ]] || WITH+=' selftests32'

	case $variation in
	swiotlb) APPEND=swiotlb=131072,force MODARGS=bounce_limit_mb=224 ;;
	kmemleak) APPEND=kmemleak=on ;;
	icount) QEMU_ARGS='-icount shift=0,sleep=off' ;;
	vulkan)
		why=$(mesa_obstacle)
		[[ -z $why ]] || { cannot_run "$1" "$why"; return; }
		mesa=$(mesa_root)
		FILES=$(vulkan_files "$mesa" | sed 's/./\\&/g')
		export FILES
		;;
	esac
	# These two reload every engine a hundred times: kernel-cpu is in both.
	[[ $1 == @(versal|radeon)-debug ]] ||
		export D3DCOPY_TEST_CYCLES=${D3DCOPY_TEST_CYCLES:-3}

	for suite in $suites; do
		case $suite in
		programs)
			CMD+=$(meson_tests "$variant" "$in_guest")
			;;
		library)
			CMD+=$(meson_tests "$variant" \
				"$in_guest"' and (.name | startswith("library"))')
			;;
		sharing)
			CMD+=$(meson_tests "$variant" 'suite("sharing")')
			;;
		in-process)
			CMD+=$(meson_tests "$variant" 'suite("sharing")' \
				in-process D3DCOPY_ADAPTER=in-process)
			;;
		vulkan)
			CMD+=$(vulkan_script "$mesa")
			;;
		*)
			CMD+="suite $suite"
			;;
		esac
		CMD+=$'\n'
	done
	CMD=$'. /vm/tests/vm/suites.sh\n'${CMD}join_stress
	"$TOP/tests/vm/run"
}
