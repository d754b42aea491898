/*
 * The Linux mechanisms that Composite needs and the JDK lacks. No policy lives here.
 *
 * Every function takes at most five 64-bit words and returns one: a result, or a negative errno.
 * That single shape lets Java link the whole shim with one downcall stub (see Shim.java).
 * Every descriptor is created close-on-exec.
 */
#ifndef COMPOSITE_H
#define COMPOSITE_H

#include <errno.h>
#include <stdint.h>

_Static_assert(sizeof(long) == 8 && sizeof(void *) == 8, "the binding passes 64-bit words");

/* Linux's SCM_MAX_FD. Mirrored by ControlSocket.MAX_DESCRIPTORS. */
#define CMP_MAX_DESCRIPTORS 253
/* Mirrored by Poller.MAX_EVENTS. */
#define CMP_MAX_EVENTS 256

static inline long cmp_result(long value) { return value < 0 ? -errno : value; }

/* memory.c */
long cmp_memory_create(const char *name, long size);
long cmp_memory_size(long fd);
long cmp_memory_map(long fd, long size, long writable);
long cmp_memory_unmap(void *address, long size);
long cmp_memory_discard(void *address, long size);
long cmp_memory_trim(void);
long cmp_futex_wait(uint32_t *word, long expected, long timeout_nanos);
long cmp_futex_wake(uint32_t *word, long count);

/* socket.c */
long cmp_close(long fd);
long cmp_duplicate(long fd);
long cmp_open_directory(const char *path);
long cmp_socket_pair(int32_t fds[2]);
long cmp_send(long fd, const void *bytes, long length, const int32_t *fds, long fd_count);
long cmp_receive(long fd, void *bytes, long length, int32_t *count_then_fds);
long cmp_listen(const uint8_t *address, long address_length, long port, long backlog);
long cmp_local_port(long fd);
long cmp_accept(long fd);
long cmp_read(long fd, void *bytes, long length);
long cmp_write(long fd, const void *bytes, long length);
long cmp_shutdown(long fd, long both_ways);
long cmp_poller_create(void);
long cmp_poller_watch(long poller, long fd, long token);
long cmp_poller_take(long poller, int64_t *tokens, long capacity);
long cmp_poller_wait(long poller, long alarm, long timeout_nanos);
long cmp_alarm_create(void);
long cmp_alarm_ring(long alarm);

/* process.c */
long cmp_spawn(char *const argv[], long output_fd, long control_fd);
long cmp_pidfd_open(long pid);
long cmp_pidfd_kill(long pidfd);
long cmp_pidfd_reap(long pidfd);
long cmp_adopt(long fd);
long cmp_kill_own_group(void);
long cmp_cpu_current(void);
long cmp_cpu_allowed(uint64_t *mask, long mask_bytes);
long cmp_cpu_restrict(const uint64_t *mask, long mask_bytes);
long cmp_describe_error(long error);

/* thread.c */
long cmp_thread_nanos(void);
long cmp_restartable_swap(int32_t *word, long expected, long next, long core);

#endif
