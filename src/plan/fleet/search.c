/* The search goes in rounds. In each, a fixed number of tasks anneal a squad apiece against the
 * same plan, and their results are then judged in order, so that threads change only the speed.
 * A small fleet is a single squad, and its tasks are rivals. */

#include "shoal/plan/fleet/search.h"

#include "shoal/base/memory.h"
#include "shoal/plan/fleet/anneal.h"

#include <math.h>

enum {
	FEWEST_TASKS = 2,
	MOST_TASKS = 4,
	SHORTEST_TASK = 500, /* in iterations */
	NEAR_FUTURE_STOPS = 16,
};

#define LONGEST_TASK 4500

/* A task revises the plan from the present, or from up to this share of the horizon on. */
#define LATEST_START 0.5

/* Every other task begins at HEAT times the plan's cost for one leg, and the rest at a share of it.
 */
#define HEAT 8.0
#define COOL_SHARE 0.4
#define MOST_STRAIN 0.65

struct task {
	struct squad squad;
	struct annealing annealing;
	struct itinerary itineraries[SQUAD_MOST];
	bool improved;
};

struct round {
	struct job job;
	const struct search *search;
	struct task tasks[MOST_TASKS];
	struct task *queue[MOST_TASKS];
};

struct random search_random(const struct search *search, int piece)
{
	return random_stream(search->request->seed, search->request->epoch, piece);
}

bool search_is_cancelled(const struct search *search)
{
	return search->request->cancel && atomic_load(search->request->cancel);
}

struct flight *search_new_flight(const struct search *search, const struct squad *squad,
                                 struct itinerary itineraries[])
{
	for (int i = 0; i < squad->size; i++)
		itineraries[i] = search->plan.itineraries[squad->vehicles[i]];
	return flight_new(search->outlook, squad->vehicles, squad->size, search->plan.calls,
	                  search->plan.call_count);
}

/* Where a vehicle plans to be after a number of stops. */
static place_id place_after(const struct search *search, vehicle_id vehicle, int stops)
{
	const struct itinerary *itinerary = &search->plan.itineraries[vehicle];

	for (int i = stops < itinerary->count ? stops : itinerary->count; i-- > 0;)
		if (itinerary->stops[i] != PLACE_HOLD)
			return itinerary->stops[i];
	return search->outlook->footings[vehicle].place;
}

/* Marks the vehicles that can be given work, and counts them. */
static int find_available(const struct outlook *outlook, bool available[])
{
	int count = 0;

	for (vehicle_id vehicle = 0; vehicle < outlook->vehicle_count; vehicle++) {
		available[vehicle] = outlook->footings[vehicle].ready_h < outlook->horizon_h &&
		                     !outlook->hulls[vehicle].recalled;
		count += available[vehicle];
	}
	return count;
}

/* Gathers a squad round its leader from the vehicles that are available, and takes them. */
static struct squad gather(const struct search *search, vehicle_id leader, bool available[],
                           struct random *random)
{
	const struct outlook *outlook = search->outlook;
	struct squad squad = {1, {leader}};

	available[leader] = false;
	while (squad.size < SQUAD_MOST) {
		const int stops = random_below(random, NEAR_FUTURE_STOPS);
		const double *km = outlook->sites[place_after(search, leader, stops)].km;
		vehicle_id nearest = NO_VEHICLE;
		double nearest_km = INFINITY;

		for (vehicle_id vehicle = 0; vehicle < outlook->vehicle_count; vehicle++) {
			if (!available[vehicle])
				continue;
			const double blurred_km =
			    (km[place_after(search, vehicle, stops)] + 1e-3) * random_between(random, 1, 2);
			if (blurred_km < nearest_km) {
				nearest = vehicle;
				nearest_km = blurred_km;
			}
		}
		if (nearest == NO_VEHICLE)
			break;
		available[nearest] = false;
		squad.vehicles[squad.size++] = nearest;
	}
	return squad;
}

struct squad search_own_squad(const struct search *search)
{
	bool *available = NEW_ARRAY(bool, search->outlook->vehicle_count);
	const vehicle_id leader = search->request->vehicle;
	struct random random = search_random(search, -1);

	if (!search->outlook->hulls[leader].recalled)
		find_available(search->outlook, available);

	const struct squad squad = gather(search, leader, available, &random);
	free(available);
	return squad;
}

/* The deciding vehicle, or else any that is available, as one must be. */
static vehicle_id draw_leader(const struct search *search, const bool available[],
                              struct random *random)
{
	vehicle_id leader = search->request->vehicle;

	while (!available[leader])
		leader = random_below(random, search->outlook->vehicle_count);
	return leader;
}

static void run_task(struct job *job, int item, int worker)
{
	struct round *round = (struct round *)job;
	struct task *task = round->queue[item];
	struct flight *flight = search_new_flight(round->search, &task->squad, task->itineraries);

	(void)worker;
	task->improved = anneal(flight, task->itineraries, task->annealing);
	flight_free(flight);
}

/* Keeps a squad's new itineraries if the whole fleet does better with them. */
static void judge(struct search *search, const struct task *task)
{
	struct itinerary *itineraries =
	    CLONE_ARRAY(search->plan.itineraries, search->outlook->vehicle_count);
	struct projection trial;

	for (int i = 0; i < task->squad.size; i++)
		itineraries[task->squad.vehicles[i]] = task->itineraries[i];
	projection_make(&trial, search->outlook, itineraries, search->request->vehicle, NULL);
	if (trial.yield.cost < search->plan.yield.cost) {
		projection_free(&search->plan);
		search->plan = trial;
	} else {
		projection_free(&trial);
	}
	free(itineraries);
}

/* Revisions change the cost by far more in a fleet that is losing data than in one at ease, so the
 * temperature follows the cost of a vehicle's hour. */
static double choose_heat(const struct search *search)
{
	const struct outlook *outlook = search->outlook;
	const double fleet_h = (double)outlook->horizon_h * outlook->vehicle_count;
	const double strain =
	    fmin(fmax(search->plan.yield.cost / fleet_h / outlook->work_price, 0), MOST_STRAIN);

	return HEAT * strain * outlook->leg_h * outlook->work_price;
}

static struct annealing plan_annealing(const struct search *search, int task, int iterations,
                                       struct random *random)
{
	const double from = fmax(0, random_between(random, -0.25, 1)) * LATEST_START;

	return (struct annealing){
	    .iterations = iterations,
	    .heat = choose_heat(search) * (task % 2 ? 1 : COOL_SHARE),
	    .from_h = (float)from * search->outlook->horizon_h,
	    .until_h = search->outlook->horizon_h,
	    .random = {random_next(random)},
	    .cancel = search->request->cancel,
	};
}

/* A task that starts earlier in the plan takes longer. Threads finish together if those go first.
 */
static void enqueue(struct round *round, int count, struct task *task)
{
	int at = count;

	for (; at > 0 && round->queue[at - 1]->annealing.from_h > task->annealing.from_h; at--)
		round->queue[at] = round->queue[at - 1];
	round->queue[at] = task;
}

static void run_round(struct search *search, int tasks, int iterations, struct random *random)
{
	struct round round = {.job = {run_task, tasks}, .search = search};
	bool *available = NEW_ARRAY(bool, search->outlook->vehicle_count);

	for (int i = 0, left = 0; i < tasks; left -= round.tasks[i++].squad.size) {
		if (left < SQUAD_MOST)
			left = find_available(search->outlook, available);
		round.tasks[i].squad =
		    gather(search, draw_leader(search, available, random), available, random);
		round.tasks[i].annealing = plan_annealing(search, i, iterations, random);
		enqueue(&round, i, &round.tasks[i]);
	}
	pool_run(search->pool, &round.job);
	for (int i = 0; i < tasks; i++)
		if (round.tasks[i].improved)
			judge(search, &round.tasks[i]);
	free(available);
}

void search_improve(struct search *search, int iterations)
{
	const struct outlook *outlook = search->outlook;
	bool *available = NEW_ARRAY(bool, outlook->vehicle_count);
	const int vehicles = find_available(outlook, available);
	const int wanted = vehicles >= 2 * MOST_TASKS * SQUAD_MOST ? MOST_TASKS : FEWEST_TASKS;
	const int tasks = iterations >= wanted * SHORTEST_TASK ? wanted : 1;
	const int rounds = 1 + (iterations - 1) / (tasks * LONGEST_TASK);
	struct random random = search_random(search, -2);

	free(available);
	if (vehicles == 0 || outlook->place_count == outlook->depot_count)
		return;
	for (int i = 0; i < rounds && !search_is_cancelled(search); i++)
		run_round(search, tasks, iterations / (rounds * tasks), &random);
}
