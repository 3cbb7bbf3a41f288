#include "system.h"

#ifdef _WIN32
#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdlib.h>
#include <windows.h>
/* It needs windows.h first. */
#include <shellapi.h>

#include "allocate.h"
#include "text.h"

static void (*volatile on_interrupt)(void);
static UINT console_page;

static wchar_t *widened(const char *text) {
  const int size = MultiByteToWideChar(CP_UTF8, 0, text, -1, NULL, 0);
  wchar_t *wide = allocate((size_t)size, sizeof *wide);
  MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, size);
  return wide;
}

static bool failed(void) {
  const DWORD cause = GetLastError();
  errno = cause == ERROR_FILE_EXISTS                                       ? EEXIST
          : cause == ERROR_FILE_NOT_FOUND || cause == ERROR_PATH_NOT_FOUND ? ENOENT
          : cause == ERROR_DISK_FULL                                       ? ENOSPC
          : cause == ERROR_INVALID_NAME                                    ? EINVAL
                                                                           : EACCES;
  return false;
}

static void restore_console(void) {
  fflush(stdout);
  SetConsoleOutputCP(console_page);
}

char **system_start(int *count, char **arguments) {
  console_page = GetConsoleOutputCP();
  if (console_page && SetConsoleOutputCP(CP_UTF8)) atexit(restore_console);
  int wide_count;
  wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), &wide_count);
  if (!wide) return arguments;
  *count = wide_count;
  arguments = allocate((size_t)wide_count + 1, sizeof *arguments);
  for (int i = 0; i < wide_count; i++) {
    const int size = WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, NULL, 0, NULL, NULL);
    arguments[i] = allocate((size_t)size, 1);
    WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, arguments[i], size, NULL, NULL);
  }
  LocalFree(wide);
  return arguments;
}

static BOOL WINAPI interrupted(DWORD event) {
  (void)event;
  on_interrupt();
  if (console_page) SetConsoleOutputCP(console_page);
  return FALSE;
}

void system_on_interrupt(void (*clean_up)(void)) {
  on_interrupt = clean_up;
  SetConsoleCtrlHandler(interrupted, TRUE);
}

unsigned long system_process(void) { return GetCurrentProcessId(); }

/* The file can be deleted while it is open, as an interrupt needs. */
static HANDLE open_handle(const char *path, DWORD access, DWORD disposition) {
  wchar_t *wide = widened(path);
  const DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
  const HANDLE handle = CreateFileW(wide, access, sharing, NULL, disposition, FILE_ATTRIBUTE_NORMAL, NULL);
  if (handle == INVALID_HANDLE_VALUE) failed();
  free(wide);
  return handle;
}

static bool identify(const char *path, BY_HANDLE_FILE_INFORMATION *out) {
  const HANDLE handle = open_handle(path, 0, OPEN_EXISTING);
  if (handle == INVALID_HANDLE_VALUE) return false;
  const bool is_known = GetFileInformationByHandle(handle, out) != 0;
  CloseHandle(handle);
  return is_known;
}

bool system_same_file(const char *a, const char *b) {
  BY_HANDLE_FILE_INFORMATION first, second;
  return identify(a, &first) && identify(b, &second) && first.dwVolumeSerialNumber == second.dwVolumeSerialNumber &&
         first.nFileIndexHigh == second.nFileIndexHigh && first.nFileIndexLow == second.nFileIndexLow;
}

/* Windows itself refuses to replace a folder or a read-only file. */
char *system_target(const char *path) { return formatted("%s", path); }

size_t system_folder_size(const char *path) {
  size_t size = 0;
  for (size_t i = 0; path[i]; i++) {
    if (path[i] == '/' || path[i] == '\\' || path[i] == ':') size = i + 1;
  }
  return size;
}

FILE *system_open(const char *path) {
  wchar_t *wide = widened(path);
  FILE *file = _wfopen(wide, L"rb");
  free(wide);
  return file;
}

FILE *system_create(const char *path, const char *model) {
  (void)model;
  const HANDLE handle = open_handle(path, GENERIC_WRITE, CREATE_NEW);
  if (handle == INVALID_HANDLE_VALUE) return NULL;
  const int descriptor = _open_osfhandle((intptr_t)handle, _O_WRONLY | _O_BINARY);
  FILE *file = descriptor < 0 ? NULL : _fdopen(descriptor, "wb");
  if (!file) system_remove(path);
  return file;
}

bool system_flush(FILE *file) { return fflush(file) == 0 && _commit(_fileno(file)) == 0; }

bool system_replace(const char *from, const char *to) {
  wchar_t *wide_from = widened(from), *wide_to = widened(to);
  const bool is_moved = MoveFileExW(wide_from, wide_to, MOVEFILE_REPLACE_EXISTING) || failed();
  free(wide_from);
  free(wide_to);
  return is_moved;
}

void system_remove(const char *path) {
  wchar_t *wide = widened(path);
  DeleteFileW(wide);
  free(wide);
}
#endif
