/* SPDX-License-Identifier: MIT */
#ifndef ENGINE_CHECK_H
#define ENGINE_CHECK_H

#include <stdbool.h>

void check_frame(void);
void check_fragmented_frame(void);
void check_mips(void);
void check_instructions(void);
void check_vram(void);
void set_display(const char *registers, bool on);

#endif
