#ifndef SHOAL_REPORT_PAGE_PAGE_H
#define SHOAL_REPORT_PAGE_PAGE_H

#include "shoal/report/page/debrief.h"
#include "shoal/study/results.h"

/* Writes one self-contained page. `sweep` may be empty, or else there may be no debriefs. */
void page_write(FILE *page, const struct results *sweep, const struct debrief *const debriefs[],
                int count);

/* The sweep's article. */
void write_sweep(FILE *page, const struct results *sweep);

#endif
