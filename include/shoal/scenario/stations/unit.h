#ifndef SHOAL_SCENARIO_STATIONS_UNIT_H
#define SHOAL_SCENARIO_STATIONS_UNIT_H

/* The size of a unit, as people write it, in the program's own; 0 if it is none of that kind. */
typedef double unit_reader(const char *name);

double unit_m(const char *name);
double unit_h(const char *name);

/* kB, MiB, Mbit, bytes. */
double unit_kbytes(const char *name);

/* bps, kbit/s, B/s, MB per day. */
double unit_bps(const char *name);

#endif
