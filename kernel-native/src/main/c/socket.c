/* Descriptors: passing them, TCP sockets, and readiness. */
#include "composite.h"

#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/socket.h>
#include <unistd.h>

union rights {
  struct cmsghdr header;
  char space[CMSG_SPACE(CMP_MAX_DESCRIPTORS * sizeof(int32_t))];
};

union address {
  struct sockaddr any;
  struct sockaddr_in v4;
  struct sockaddr_in6 v6;
};

long cmp_close(long fd) { return cmp_result(close(fd)); }

long cmp_duplicate(long fd) { return cmp_result(fcntl(fd, F_DUPFD_CLOEXEC, 0)); }

long cmp_open_directory(const char *path) {
  return cmp_result(open(path, O_PATH | O_DIRECTORY | O_CLOEXEC));
}

long cmp_socket_pair(int32_t fds[2]) {
  return cmp_result(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, fds));
}

long cmp_send(long fd, const void *bytes, long length, const int32_t *fds, long fd_count) {
  if (fd_count < 0 || fd_count > CMP_MAX_DESCRIPTORS) return -EINVAL;
  union rights rights = {0};
  struct iovec data = {(void *)bytes, length};
  struct msghdr message = {.msg_iov = &data, .msg_iovlen = 1};
  if (fd_count > 0) {
    size_t size = fd_count * sizeof *fds;
    rights.header.cmsg_len = CMSG_LEN(size);
    rights.header.cmsg_level = SOL_SOCKET;
    rights.header.cmsg_type = SCM_RIGHTS;
    memcpy(CMSG_DATA(&rights.header), fds, size);
    message.msg_control = &rights;
    message.msg_controllen = CMSG_SPACE(size);
  }
  return cmp_result(TEMP_FAILURE_RETRY(sendmsg(fd, &message, MSG_NOSIGNAL)));
}

/* count_then_fds has room for a count and CMP_MAX_DESCRIPTORS descriptors. */
long cmp_receive(long fd, void *bytes, long length, int32_t *count_then_fds) {
  union rights rights;
  struct iovec data = {bytes, length};
  struct msghdr message = {.msg_iov = &data,
                           .msg_iovlen = 1,
                           .msg_control = &rights,
                           .msg_controllen = CMSG_LEN(CMP_MAX_DESCRIPTORS * sizeof(int32_t))};
  count_then_fds[0] = 0;
  long received = TEMP_FAILURE_RETRY(recvmsg(fd, &message, MSG_CMSG_CLOEXEC));
  if (received < 0) return -errno;
  struct cmsghdr *header = CMSG_FIRSTHDR(&message);
  if (header && header->cmsg_level == SOL_SOCKET && header->cmsg_type == SCM_RIGHTS) {
    size_t size = header->cmsg_len - CMSG_LEN(0);
    count_then_fds[0] = size / sizeof(int32_t);
    memcpy(count_then_fds + 1, CMSG_DATA(header), size);
  }
  return received;
}

/* Accepted connections inherit TCP_NODELAY, which saves a system call for each. */
long cmp_listen(const uint8_t *address, long address_length, long port, long backlog) {
  union address local = {0};
  if (address_length == sizeof local.v4.sin_addr) {
    local.v4 = (struct sockaddr_in){.sin_family = AF_INET, .sin_port = htons(port)};
    memcpy(&local.v4.sin_addr, address, address_length);
  } else if (address_length == sizeof local.v6.sin6_addr) {
    local.v6 = (struct sockaddr_in6){.sin6_family = AF_INET6, .sin6_port = htons(port)};
    memcpy(&local.v6.sin6_addr, address, address_length);
  } else {
    return -EINVAL;
  }
  int on = 1;
  int fd = socket(local.any.sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
  if (fd < 0) return -errno;
  if (setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) < 0 ||
      setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on) < 0 ||
      bind(fd, &local.any, sizeof local) < 0 || listen(fd, backlog) < 0) {
    long error = -errno;
    close(fd);
    return error;
  }
  return fd;
}

long cmp_local_port(long fd) {
  union address local;
  socklen_t length = sizeof local;
  if (getsockname(fd, &local.any, &length) < 0) return -errno;
  return ntohs(local.any.sa_family == AF_INET ? local.v4.sin_port : local.v6.sin6_port);
}

long cmp_accept(long fd) {
  return cmp_result(TEMP_FAILURE_RETRY(accept4(fd, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC)));
}

long cmp_read(long fd, void *bytes, long length) {
  return cmp_result(TEMP_FAILURE_RETRY(recv(fd, bytes, length, 0)));
}

long cmp_write(long fd, const void *bytes, long length) {
  return cmp_result(TEMP_FAILURE_RETRY(send(fd, bytes, length, MSG_NOSIGNAL)));
}

long cmp_shutdown(long fd, long both_ways) {
  return cmp_result(shutdown(fd, both_ways ? SHUT_RDWR : SHUT_WR));
}

long cmp_poller_create(void) { return cmp_result(epoll_create1(EPOLL_CLOEXEC)); }

long cmp_poller_watch(long poller, long fd, long token) {
  struct epoll_event event = {.events = EPOLLIN | EPOLLOUT | EPOLLRDHUP | EPOLLET,
                              .data.u64 = token};
  long result = cmp_result(epoll_ctl(poller, EPOLL_CTL_ADD, fd, &event));
  return result == -EEXIST ? cmp_result(epoll_ctl(poller, EPOLL_CTL_MOD, fd, &event)) : result;
}

/* Returns how many tokens it stored. A socket whose peer has finished sending gets two. */
long cmp_poller_take(long poller, int64_t *tokens, long capacity) {
  if (capacity < 2 || capacity > 2 * CMP_MAX_EVENTS) return -EINVAL;
  struct epoll_event events[CMP_MAX_EVENTS];
  int count = epoll_wait(poller, events, capacity / 2, 0);
  if (count < 0) return -errno;
  long stored = 0;
  for (int i = 0; i < count; i++) {
    tokens[stored++] = events[i].data.u64;
    if (events[i].events & EPOLLRDHUP) tokens[stored++] = events[i].data.u64;
  }
  return stored;
}

/*
 * Returns 1 if there are tokens to take, and 0 after a time-out, a signal or the alarm. The alarm
 * stays outside the epoll set because processes share the set, and the alarm is meant for one thread.
 */
long cmp_poller_wait(long poller, long alarm, long timeout_nanos) {
  struct pollfd waits[] = {{.fd = poller, .events = POLLIN}, {.fd = alarm, .events = POLLIN}};
  struct timespec timeout = {timeout_nanos / 1000000000, timeout_nanos % 1000000000};
  eventfd_t rings;
  if (ppoll(waits, 2, timeout_nanos < 0 ? NULL : &timeout, NULL) < 0) {
    return errno == EINTR ? 0 : -errno;
  }
  if (waits[1].revents) eventfd_read(alarm, &rings);
  return waits[0].revents != 0;
}

long cmp_alarm_create(void) { return cmp_result(eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC)); }

long cmp_alarm_ring(long alarm) { return cmp_result(eventfd_write(alarm, 1)); }
