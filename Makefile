# SPDX-License-Identifier: MIT
# The entry points. The work is done in scripts/ and tests/; the module's own
# rules are in Kbuild.

# Users' text reaches the scripts through the environment, as it was typed.
TEXT := APPEND ARGS BUILD CMD DESTDIR FILES MODARGS OUTPUTS PREFIX QEMU_ARGS
$(foreach name,$(TEXT),$(eval override export $(name) := $$(value $(name))))

.SILENT:
.NOTPARALLEL:
.PHONY: all help run run-vm vm check test test-vm lint fuzz bench docs deb \
	module install-userspace install uninstall clean

all: ## Build the libraries and the tool
	scripts/need-packages build
	scripts/build-userspace release

help: ## List these targets
	awk -F ':.*## ' '/^[a-z-]+:/ { printf "  %-18s %s\n", $$1, $$2 }' Makefile
	echo 'MACHINE is x86 (default), versal, raspi3, exynos or radeon.'
	echo 'KERNEL is 6.12, 6.1, latest or debug.'
	echo 'BUILD names the build directory. Documentation/testing.rst has the rest.'

run: ## Copy a texture on the best adapter [ARGS='IN.dds OUT.dds']
	scripts/main-job host

run-vm: ## The same through the module, in QEMU [MACHINE= KERNEL= ARGS=]
	scripts/main-job vm

vm: ## Run a command in QEMU, or a shell [MACHINE= KERNEL= CMD='...']
	tests/vm/run

check: ## Run the userspace tests
	tests/run check

test: ## Run every test [ONLY='job ...']
	tests/run all

test-vm: ## Run one machine's tests [MACHINE= KERNEL=]
	tests/run machine

lint: ## Run the style checkers and static analysers
	tests/run lint

fuzz: ## Run each fuzzer, or one engine's [FUZZ_SECONDS=600 MACHINE=]
	tests/fuzz/run

bench: ## Measure speed against libyuv, memcpy and libvkd3d [ARGS=]
	scripts/bench

docs: ## Build the manual
	scripts/docs

deb: ## Build the Debian packages
	scripts/deb

module: ## Build the module for this machine [KDIR=] or a guest [KERNEL=]
	scripts/need-packages module
	scripts/build-module "$${KERNEL:-host}"

install-userspace: ## Install the libraries, headers and tool [PREFIX= DESTDIR=]
	scripts/install-userspace install

install: ## Install those, and the module through DKMS
	scripts/dkms check
	scripts/install-userspace install
	scripts/dkms install

uninstall: ## Remove what was installed [PREFIX= DESTDIR=]
	scripts/install-userspace uninstall
	scripts/dkms uninstall

clean: ## Remove what was built; the cache stays
	scripts/clean
