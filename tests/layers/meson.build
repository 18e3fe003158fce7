# SPDX-License-Identifier: MIT

test('layers', find_program('run'), suite: 'plain', protocol: 'tap')
