#include "shoal/base/error.h"

#include "shoal/base/text.h"

#include <stdarg.h>

void error_set(struct error *error, const char *format, ...)
{
	struct error formatted; /* the arguments may point into `error` */
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(formatted.message, sizeof formatted.message, format, arguments);
	va_end(arguments);
	STRING_COPY(error->message, formatted.message);
}

void error_prefix(struct error *error, const char *format, ...)
{
	struct error prefix;
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(prefix.message, sizeof prefix.message, format, arguments);
	va_end(arguments);
	error_set(error, "%s: %s", prefix.message, error->message);
}
