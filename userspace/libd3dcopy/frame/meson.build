# SPDX-License-Identifier: MIT
sources += files(
  'copier.c',
  'files.c',
  'job.c',
  'layout.c',
  'plan.c',
  'store.c',
  'v4l2.c',
)
