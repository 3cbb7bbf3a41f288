/* The CSV of setting-out points, which goes to the output as it is made. */
#ifndef CLI_TABLE_H
#define CLI_TABLE_H

#include "selection.h"

void table_start(const Options *options);

/* Writes an alignment's rows. If it fails it writes none, and returns why, to be freed. */
char *table_add(const Item *item, const Options *options);

#endif
