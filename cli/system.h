/* What C99 lacks, for POSIX and for Windows. Paths are UTF-8 on Windows. A failure sets errno. */
#ifndef CLI_SYSTEM_H
#define CLI_SYSTEM_H

#include <stdbool.h>
#include <stdio.h>

/* Returns the arguments. On Windows it makes them and the console UTF-8. */
char **system_start(int *count, char **arguments);

/* Has `clean_up` called before a signal ends the program. A closed pipe or a size limit then only fails a write. */
void system_on_interrupt(void (*clean_up)(void));

unsigned long system_process(void);

/* Whether both exist and are one file, under whatever names. */
bool system_same_file(const char *a, const char *b);

/* The file that writing to `path` should replace, to be freed. NULL if that is not a plain, writable file. */
char *system_target(const char *path);

/* The size of the folder at the start of `path`, with its separator. */
size_t system_folder_size(const char *path);

FILE *system_open(const char *path);

/* Opens a file that must not exist yet. On POSIX it gets the permissions of `model`, if that exists. */
FILE *system_create(const char *path, const char *model);

/* Waits until all that was written is on the disk. */
bool system_flush(FILE *file);

bool system_replace(const char *from, const char *to);

/* Safe to call on an interrupt. */
void system_remove(const char *path);

#endif
