# SPDX-License-Identifier: MIT
# shellcheck shell=bash disable=SC2034,SC2054
# What each MACHINE is. From MACHINE, KERNEL and PARALLEL_CPUS,
# select_machine sets:
#
#   arch, engine   the guest's architecture, and the engine under test
#   flavour        get-kernel's name for its kernel
#   parameters     the module parameters that bring that engine up
#   qemu           QEMU's command line, given the chardevs "console" and "output"
#   accel          how QEMU runs its CPUs
#   console, port  the guest's names for those two
#   append         kernel arguments that the board needs
#   groups         the packages that run it, and build for it

virtio_port() {
	qemu+=(-serial chardev:console -device "virtio-serial-$1"
		-device virtserialport,chardev=output)
	port='/dev/vport*p1'
}

# serial_port NAME
serial_port() {
	qemu+=(-serial chardev:console -serial chardev:output)
	port=/dev/$1
}

# A PC, or QEMU's generic arm64 board for the debug kernel.
generic_board() {
	if [[ $KERNEL == debug ]]; then
		qemu=(qemu-system-aarch64 -M virt -cpu cortex-a72 -smp 2 -m 3G)
		virtio_port device
	else
		arch=amd64
		console=ttyS0
		qemu=(qemu-system-x86_64 -M q35,sata=off -cpu Nehalem -smp 2 -m 3G)
		# A UART is slow for files, but Linux 7.3 leaves a virtio port
		# closed after a suspend.
		if [[ $KERNEL == 6.* || ${OUTPUTS:-} ]]; then
			virtio_port pci
		else
			serial_port ttyS1
		fi
	fi
}

select_machine() {
	MACHINE=${MACHINE:-x86}
	arch=arm64
	console=ttyAMA0
	append=

	case $MACHINE in
	x86 | radeon)
		KERNEL=${KERNEL:-6.12}
		;;
	versal)
		KERNEL=${KERNEL:-debug}
		[[ $KERNEL == debug ]] ||
			die "Debian's kernels lack Versal's DMA driver: use KERNEL=debug"
		;;
	raspi3)
		KERNEL=${KERNEL:-debug}
		;;
	exynos)
		KERNEL=${KERNEL:-6.12}
		[[ $KERNEL != debug ]] ||
			die "the debug kernel is 64-bit: use KERNEL=6.1, 6.12 or latest"
		;;
	*)
		die "unknown MACHINE '$MACHINE': choose x86, versal, raspi3," \
			"exynos or radeon"
		;;
	esac

	case $MACHINE in
	x86)
		engine=kernel-cpu
		parameters=
		generic_board
		;;
	radeon)
		engine=radeon
		parameters=radeon=all
		generic_board
		qemu+=(-device ati-vga,model=rv100,vgamem_mb=256,romfile=)
		;;
	versal)
		engine=dmaengine
		parameters=dma_channels=1
		qemu=(qemu-system-aarch64 -M xlnx-versal-virt -m 2G)
		virtio_port device
		;;
	raspi3)
		engine=dmaengine
		# QEMU's model of the controller hangs on other lengths.
		parameters='dma_channels=1 dma_align=4'
		qemu=(qemu-system-aarch64 -M raspi3b)
		serial_port ttyS1
		;;
	exynos)
		arch=armhf
		engine=dmaengine
		parameters=dma_channels=1
		qemu=(qemu-system-arm -M smdkc210)
		console=ttySAC0,115200n8
		serial_port ttySAC1
		# QEMU cannot wake a CPU from this SoC's idle states.
		append=cpuidle.off=1
		;;
	esac

	accel=tcg
	[[ ${PARALLEL_CPUS:-1} != 0 ]] || accel+=,thread=single

	flavour=$KERNEL
	[[ $KERNEL == debug || $arch == amd64 ]] || flavour+=-$arch
	groups=(build archive vm "vm-$arch")
	[[ $KERNEL != debug ]] || groups+=(debug-kernel)
}
