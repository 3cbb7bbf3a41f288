#ifndef _WIN32
#undef _XOPEN_SOURCE
#define _XOPEN_SOURCE 700
#endif

#include "system.h"

#ifndef _WIN32
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "text.h"

static void (*volatile on_interrupt)(void);

char **system_start(int *count, char **arguments) {
  (void)count;
  return arguments;
}

static void interrupted(int number) {
  on_interrupt();
  signal(number, SIG_DFL);
  raise(number);
}

void system_on_interrupt(void (*clean_up)(void)) {
  const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
  struct sigaction action, before;
  memset(&action, 0, sizeof action);
  sigfillset(&action.sa_mask);
  action.sa_handler = interrupted;
  on_interrupt = clean_up;
  for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
    /* What the caller ignores, as nohup does, stays ignored. */
    if (sigaction(numbers[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN) sigaction(numbers[i], &action, NULL);
  }
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
}

unsigned long system_process(void) { return (unsigned long)getpid(); }

bool system_same_file(const char *a, const char *b) {
  struct stat first, second;
  if (stat(a, &first) != 0 || stat(b, &second) != 0) return false;
  return first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

char *system_target(const char *path) {
  struct stat status;
  if (stat(path, &status) != 0) return errno == ENOENT ? formatted("%s", path) : NULL;
  if (!S_ISREG(status.st_mode)) {
    errno = S_ISDIR(status.st_mode) ? EISDIR : ENOTSUP;
    return NULL;
  }
  /* Renaming alone would replace a link, or a read-only file. */
  return access(path, W_OK) == 0 ? realpath(path, NULL) : NULL;
}

size_t system_folder_size(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? (size_t)(slash - path) + 1 : 0;
}

FILE *system_open(const char *path) { return fopen(path, "rb"); }

FILE *system_create(const char *path, const char *model) {
  struct stat status;
  const bool has_model = stat(model, &status) == 0;
  const mode_t mode = has_model ? status.st_mode & 0777 : 0666;
  int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL, mode);
  if (descriptor < 0) return NULL;
  /* This undoes the umask. Some file systems have no permissions, so it may fail. */
  if (has_model) fchmod(descriptor, mode);
  if (descriptor <= STDERR_FILENO) {
    /* A standard stream was closed, and what is printed must not land in the file. */
    const int low = descriptor;
    descriptor = fcntl(low, F_DUPFD, STDERR_FILENO + 1);
    close(low);
  }
  FILE *file = fdopen(descriptor, "wb");
  if (!file) {
    const int cause = errno;
    close(descriptor);
    unlink(path);
    errno = cause;
  }
  return file;
}

bool system_flush(FILE *file) {
  return fflush(file) == 0 && (fsync(fileno(file)) == 0 || errno == EINVAL || errno == ENOTSUP);
}

bool system_replace(const char *from, const char *to) { return rename(from, to) == 0; }

void system_remove(const char *path) { unlink(path); }
#endif
