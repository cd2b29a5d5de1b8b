#ifndef SHOAL_BASE_PLURAL_H
#define SHOAL_BASE_PLURAL_H

/* For "%d node%s". */
static inline const char *plural(double count)
{
	return count == 1 ? "" : "s";
}

#endif
