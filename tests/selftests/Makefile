# SPDX-License-Identifier: MIT
# Builds $(O)/GROUP/PROGRAM, statically, for use in a virtual machine.
#
#   CC                 the compiler, which chooses the architecture
#   O                  where the programs go
#   KSELFTEST_INCLUDE  the directory of kselftest_harness.h
#   GROUPS             which of these to build:
#     quick   the interface; harmless to other clients of the device
#     stress  16 clients for 30 seconds, mostly asleep; harmless too
#     load    floods, full memory and the ioctl fuzzer, whose parts are in fuzz/
#     fault   injected hangs, errors and failing allocations
#     system  unbinds the device, reloads the module, suspends the machine
#     final   looks for what the others have leaked

O ?= ../../build/selftests
GROUPS ?= quick stress load fault system final
CFLAGS ?= -O2

ifeq ($(wildcard $(KSELFTEST_INCLUDE)/kselftest_harness.h),)
$(error set KSELFTEST_INCLUDE to tools/testing/selftests of the Linux source)
endif

flags := -std=gnu11 -pthread -Wall -Wextra -Werror -D_GNU_SOURCE \
	-D_FILE_OFFSET_BITS=64 -Ilib -I../include -I../../uapi \
	-isystem /usr/include/libdrm -isystem $(KSELFTEST_INCLUDE)
headers := $(wildcard lib/*.h fuzz/*.h ../include/*.h) ../../uapi/d3dcopy_drm.h
helpers := $(patsubst %.c,$(O)/obj/%.o,$(wildcard lib/*.c))
fuzzer := $(patsubst %.c,$(O)/obj/%.o,$(wildcard fuzz/*.c))
programs := $(patsubst %.c,$(O)/%,$(wildcard $(GROUPS:=/*.c)))

.PHONY: all
all: $(programs)

$(O)/load/random_ioctl: $(fuzzer)

$(helpers) $(fuzzer): $(O)/obj/%.o: %.c $(headers) Makefile
	@mkdir -p $(@D)
	$(CC) $(flags) $(CFLAGS) -c -o $@ $<

# Each ASSERT expands to much code, and none of it is hot: -O0 builds several
# times faster.
$(programs): $(O)/%: %.c $(helpers)
	@mkdir -p $(@D)
	$(CC) $(flags) $(CFLAGS) -O0 -static -s $(LDFLAGS) -o $@ $^
