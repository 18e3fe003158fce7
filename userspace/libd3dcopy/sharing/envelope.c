// SPDX-License-Identifier: MIT
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/util.h"
#include "sharing/envelope.h"

union control {
	struct cmsghdr header;
	char room[CMSG_SPACE(sizeof(int))];
};

int d3c_envelope_seal(const void *note, size_t size, int fd)
{
	struct iovec data = { (void *)note, size };
	union control control = { .room = { 0 } };
	struct msghdr message = {
		.msg_iov = &data,
		.msg_iovlen = 1,
		.msg_control = &control,
		.msg_controllen = sizeof(control),
	};
	int ends[2], err = 0;

	control.header.cmsg_len = CMSG_LEN(sizeof(fd));
	control.header.cmsg_level = SOL_SOCKET;
	control.header.cmsg_type = SCM_RIGHTS;
	memcpy(CMSG_DATA(&control.header), &fd, sizeof(fd));

	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends))
		return d3c_errno();
	if (sendmsg(ends[0], &message, MSG_NOSIGNAL) < 0) {
		err = d3c_errno();
		close(ends[1]);
	}
	close(ends[0]);
	return err ?: ends[1];
}

int d3c_envelope_peek(int envelope, void *note, size_t size, int *fd)
{
	struct iovec data = { note, size };
	union control control = { .room = { 0 } };
	/* Room for exactly one descriptor, so that no other is installed. */
	struct msghdr message = {
		.msg_iov = &data,
		.msg_iovlen = 1,
		.msg_control = &control,
		.msg_controllen = fd ? CMSG_LEN(sizeof(int)) : 0,
	};
	ssize_t got =
		recvmsg(envelope, &message,
			MSG_PEEK | MSG_DONTWAIT | MSG_TRUNC | MSG_CMSG_CLOEXEC);
	bool has_fd = control.header.cmsg_level == SOL_SOCKET &&
		      control.header.cmsg_type == SCM_RIGHTS;
	int carried = -1;

	if (has_fd)
		memcpy(&carried, CMSG_DATA(&control.header), sizeof(carried));
	if (got != (ssize_t)size) {
		if (has_fd)
			close(carried);
		return -EINVAL;
	}

	if (!fd)
		return 0;
	*fd = carried;
	if (has_fd)
		return 0;
	return message.msg_flags & MSG_CTRUNC ? -EMFILE : -EINVAL;
}
