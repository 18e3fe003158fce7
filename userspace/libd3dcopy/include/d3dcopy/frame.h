/* SPDX-License-Identifier: MIT */
#ifndef D3DCOPY_FRAME_H
#define D3DCOPY_FRAME_H

#ifndef D3DCOPY_H
#error "Include <d3dcopy.h> instead."
#endif

#endif /* D3DCOPY_FRAME_H */
