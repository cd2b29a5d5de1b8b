#ifndef SHOAL_MODEL_PREDICTOR_H
#define SHOAL_MODEL_PREDICTOR_H

#include "shoal/model/scenario.h"

/* Learns a node's data rate from what is seen of its buffer. See shoal-sea(7). */
struct predictor {
	/* The sighting from which growth is measured; from_h is NAN if there is none. */
	double from_h, from_kbytes;
	int visits; /* that the node had had by then */

	/* A later visit that nobody measured, and what it probably left; or NAN. */
	double guessed_h, guessed_kbytes;

	double weight_h;          /* of history behind the rate; 0 while it is a mere assumption */
	double last_kbytes_per_h; /* over the latest interval alone, or NAN */
	int steady;               /* intervals in a row that were as predicted */
	bool stated;              /* the rate was given, and nothing has contradicted it */
};

/* A reading or a collection. */
struct sighting {
	double at_h;
	double found_kbytes;
	double left_kbytes; /* less than was found only after a collection */
	bool collected;
	bool at_least; /* the buffer may have held more than was found */
	int visits;    /* by the node's own count, this one included; 0 if it gave none */
};

/* Each of these returns the rate to assume from then on, in kB/h. With rates_known = false, none
 * reads a node's rate_bps or its bursts. */
double predictor_start(struct predictor *predictor, const struct scenario *scenario, place_id node,
                       double now_h);
double predictor_state(struct predictor *predictor, const struct place *node, double rate_bps);
double predictor_learn(struct predictor *predictor, const struct scenario *scenario, place_id node,
                       double rate_kbytes_per_h, const struct sighting *sighting);

/* Notes a visit whose figures are the model's own, and so teach nothing. */
void predictor_skip_visit(struct predictor *predictor, double at_h, double left_kbytes);

/* Measures nothing across a time in which the node was out of service. */
void predictor_interrupt(struct predictor *predictor);

/* Whether a reading, within its noise, could be of a full buffer. */
bool reading_may_be_full(const struct scenario *scenario, place_id node, double kbytes);

#endif
