#ifndef SHOAL_MODEL_CHANGE_H
#define SHOAL_MODEL_CHANGE_H

#include "shoal/model/scenario.h"

/* What an operator does to the deployment. It is true and known at once. */
enum change_kind {
	CHANGE_FAIL,      /* vehicle or place */
	CHANGE_RESTORE,   /* vehicle or place; also ends a recall */
	CHANGE_RECALL,    /* vehicle: to a depot from its next stop, and stay there */
	CHANGE_DOCKS,     /* depot; docks, the number in service */
	CHANGE_ADD_NODE,  /* node */
	CHANGE_MOVE_NODE, /* place; node.position */
};

extern const char *const change_kind_names[];

struct change {
	enum change_kind kind;
	vehicle_id vehicle;
	place_id place;
	int docks;
	struct place node;
};

#endif
