/* Shared memory, and waiting on words in it. */
#include "composite.h"

#include <fcntl.h>
#include <linux/futex.h>
#include <malloc.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#define FIXED_SIZE (F_SEAL_SHRINK | F_SEAL_GROW | F_SEAL_SEAL)

long cmp_memory_create(const char *name, long size) {
  int fd = memfd_create(name, MFD_CLOEXEC | MFD_ALLOW_SEALING);
  if (fd < 0) return -errno;
  if (ftruncate(fd, size) < 0 || fcntl(fd, F_ADD_SEALS, FIXED_SIZE) < 0) {
    long error = -errno;
    close(fd);
    return error;
  }
  return fd;
}

/* Refuses memory that is not sealed: a peer could shrink it, and the next access would be SIGBUS. */
long cmp_memory_size(long fd) {
  struct stat status;
  int seals = fcntl(fd, F_GET_SEALS);
  if (seals < 0 || fstat(fd, &status) < 0) return -errno;
  return (seals & FIXED_SIZE) == FIXED_SIZE ? status.st_size : -EPERM;
}

long cmp_memory_map(long fd, long size, long writable) {
  void *address = mmap(NULL, size, PROT_READ | (writable ? PROT_WRITE : 0), MAP_SHARED, fd, 0);
  if (address == MAP_FAILED) return -errno;
  /* A core dump would fault in every page of a sparse mapping. */
  madvise(address, size, MADV_DONTDUMP);
  return (long)address;
}

long cmp_memory_unmap(void *address, long size) { return cmp_result(munmap(address, size)); }

long cmp_memory_discard(void *address, long size) {
  return cmp_result(madvise(address, size, MADV_REMOVE));
}

long cmp_memory_trim(void) { return malloc_trim(0); }

/* A negative timeout waits for ever. */
long cmp_futex_wait(uint32_t *word, long expected, long timeout_nanos) {
  struct timespec timeout = {timeout_nanos / 1000000000, timeout_nanos % 1000000000};
  return cmp_result(syscall(SYS_futex, word, FUTEX_WAIT, (uint32_t)expected,
                            timeout_nanos < 0 ? NULL : &timeout, NULL, 0));
}

long cmp_futex_wake(uint32_t *word, long count) {
  return cmp_result(syscall(SYS_futex, word, FUTEX_WAKE, (int)count, NULL, NULL, 0));
}
