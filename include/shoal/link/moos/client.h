#ifndef SHOAL_LINK_MOOS_CLIENT_H
#define SHOAL_LINK_MOOS_CLIENT_H

#include "shoal/link/moos/exchange.h"

/* A thread that keeps one vehicle's MOOSDB connected, whatever the mission is busy with. */
struct moos_client;

/* The thread ends when `stop_fd` is readable, and wakes `live` when there is news. */
struct moos_client *moos_client_start(const struct live *live, vehicle_id vehicle, int stop_fd,
                                      struct error *error);

/* Waits for the thread to end. */
void moos_client_free(struct moos_client *client);

/* Copies the board. Rejections are counted anew from here on. */
void moos_client_look(struct moos_client *client, struct board *board);

/* Dropped unless `connection` is still the board's. */
void moos_client_post(struct moos_client *client, int connection, const struct posts *posts);

#endif
