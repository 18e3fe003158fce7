/* SPDX-License-Identifier: MIT */
#ifndef D3C_BASE_TEXT_H
#define D3C_BASE_TEXT_H

#include "base/util.h"

/* A short string that can be returned by value. */
struct d3c_text {
	char text[200];
};

/* @text in quotes, with control characters escaped; cut short if long. */
struct d3c_text d3c_quote(const char *text);

/* What follows the word @upper, in any letter case, in @text; else NULL. */
const char *d3c_skip_word(const char *text, const char *upper);

/* The 32-bit FNV-1a hash, which never changes: adapters' ids are made of it. */
uint32_t d3c_hash(const void *data, size_t size);

#endif /* D3C_BASE_TEXT_H */
